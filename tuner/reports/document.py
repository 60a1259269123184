"""A report's parts, and their HTML, Markdown, LaTeX and CSV. Users' text stays text in all four."""

import base64
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, PackageLoader

from instances.files.sheets import write_sheet
from instances.files.text import write_text

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "–": "--",
    "†": r"\dag{}",
}
_LATEX |= {
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "\n": " ",
}
_LATEX |= {sign: f"\\{sign}" for sign in "&%$#_{}"}


@dataclass(frozen=True)
class Cell:
    text: str
    number: float | None = None  # what the CSV holds
    is_bold: bool = False


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = "plain"  # or "answer", "warning" or "code"


@dataclass(frozen=True)
class Picture:
    name: str
    svg: str
    caption: str


@dataclass(frozen=True)
class Grid:
    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell | str]]
    caption: str = ""

    @property
    def cells(self) -> list[list[Cell]]:
        return [
            [cell if isinstance(cell, Cell) else Cell(cell) for cell in row] for row in self.rows
        ]


Part = Heading | Paragraph | Picture | Grid


def write_html(path: Path, title: str, parts: Sequence[Part]) -> None:
    environment = Environment(
        loader=PackageLoader("tuner.reports", "."), autoescape=True, trim_blocks=True
    )
    environment.filters["base64"] = lambda svg: base64.b64encode(svg.encode()).decode()
    kinds = [(type(part).__name__, part) for part in parts]
    write_text(path, environment.get_template("page.html").render(title=title, parts=kinds))


def write_parts(folder: Path, title: str, parts: Sequence[Part]) -> None:
    """report.md, each table as Markdown, CSV and LaTeX, and each picture as SVG."""
    blocks = [f"# {_markdown(title)}"]
    for part in parts:
        match part:
            case Heading():
                blocks.append(f"{'#' * part.level} {_markdown(part.text)}")
            case Paragraph():
                blocks.append(_markdown(part.text))
            case Picture():
                write_text(folder / "pictures" / f"{part.name}.svg", part.svg)
                blocks.append(
                    f"![{part.name}](pictures/{part.name}.svg)\n\n{_markdown(part.caption)}"
                )
            case Grid():
                blocks.append(markdown_table(part))
                write_text(folder / "tables" / f"{part.name}.md", blocks[-1] + "\n")
                write_text(folder / "tables" / f"{part.name}.tex", latex_table(part))
                plain = [
                    [cell.text if cell.number is None else cell.number for cell in row]
                    for row in part.cells
                ]
                write_sheet(folder / "tables" / f"{part.name}.csv", part.header, plain)
    write_text(folder / "report.md", "\n\n".join(blocks) + "\n")


def markdown_table(grid: Grid) -> str:
    rows = [
        [f"**{_markdown(c.text)}**" if c.is_bold else _markdown(c.text) for c in row]
        for row in grid.cells
    ]
    lines = [
        f"| {' | '.join(row)} |"
        for row in ([*map(_markdown, grid.header)], ["---"] * len(grid.header), *rows)
    ]
    return "\n".join([*lines, "", _markdown(grid.caption)]).rstrip()


def latex_table(grid: Grid) -> str:
    rows = [
        [rf"\textbf{{{_latex(c.text)}}}" if c.is_bold else _latex(c.text) for c in row]
        for row in grid.cells
    ]
    alignment = "".join(
        "r" if any(row[at].number is not None for row in grid.cells) else "l"
        for at in range(len(grid.header))
    )
    header, *body = (" & ".join(row) + r" \\" for row in ([*map(_latex, grid.header)], *rows))
    opening = [
        r"\begin{table}",
        rf"\caption{{{_latex(grid.caption)}}}",
        rf"\begin{{tabular}}{{{alignment}}}",
    ]
    return "\n".join(
        [
            *opening,
            r"\hline",
            header,
            r"\hline",
            *body,
            r"\hline",
            r"\end{tabular}",
            r"\end{table}",
            "",
        ]
    )


def _markdown(text: str) -> str:
    escaped = re.sub(r"[\\`*|\[\]$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace("\n", " ")


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)
