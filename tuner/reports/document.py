"""A report's parts, and their HTML, Markdown, LaTeX and CSV. Users' text stays text in all four."""

import base64
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from jinja2 import Environment, PackageLoader

from instances.files.sheets import write_sheet
from instances.files.text import write_text

_MARKDOWN_SIGNS = re.compile(
    r"""
    [\\`*|\[\]$~]
    | (?<![^\W_])_  # an underscore is markup unless a letter or digit stands before it
    | _(?![^\W_])   # and after it
    """,
    re.VERBOSE,
)

_LATEX_ESCAPES = str.maketrans(
    {
        "&": r"\&",
        "%": r"\%",
        "$": r"\$",
        "#": r"\#",
        "_": r"\_",
        "{": r"\{",
        "}": r"\}",
        "[": "{[}",
        "]": "{]}",
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "†": r"\dag{}",
        "–": "--",
        "\n": " ",
    }
)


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
    style: str = "plain"  # or "answer", "warning" or "code": a CSS class of page.html


@dataclass(frozen=True)
class Picture:
    name: str  # of its file
    svg: str
    caption: str


@dataclass(frozen=True)
class Grid:
    """A table, in whose rows a string stands for a cell of plain text."""

    name: str  # of its files
    header: Sequence[str]
    rows: Sequence[Sequence[Cell | str]]
    caption: str = ""
    page_break: int | None = None  # the column from which a page goes on in a second table

    @property
    def cells(self) -> list[list[Cell]]:
        return [list(map(_as_cell, row)) for row in self.rows]


Part = Heading | Paragraph | Picture | Grid


def write_html(path: Path, title: str, parts: Sequence[Part]) -> None:
    """One page that needs no other file."""
    loader = PackageLoader("tuner.reports", ".")
    environment = Environment(loader=loader, autoescape=True, trim_blocks=True)
    environment.filters["base64"] = _base64
    template = environment.get_template("page.html")

    pieces = [piece for part in parts for piece in _on_a_page(part)]
    parts_with_kinds = [(type(piece).__name__, piece) for piece in pieces]
    write_text(path, template.render(title=title, parts=parts_with_kinds))


def write_parts(folder: Path, title: str, parts: Sequence[Part]) -> None:
    """report.md, each table as Markdown, CSV and LaTeX, and each picture as SVG."""
    for part in parts:
        if isinstance(part, Picture):
            write_text(folder / _picture_path(part), part.svg)
        elif isinstance(part, Grid):
            _write_table(folder / "tables", part)

    blocks = [_markdown_block(part) for part in (Heading(title, level=1), *parts)]
    write_text(folder / "report.md", "\n\n".join(blocks) + "\n")


def _on_a_page(part: Part) -> list[Part]:
    """A table with a break as two, of which both begin with its first column."""
    if not isinstance(part, Grid) or part.page_break is None:
        return [part]

    at = part.page_break
    left = replace(part, header=part.header[:at], rows=[row[:at] for row in part.rows])
    right = replace(
        part,
        header=[part.header[0], *part.header[at:]],
        rows=[[row[0], *row[at:]] for row in part.rows],
    )
    return [left, right]


def _as_cell(cell: Cell | str) -> Cell:
    return cell if isinstance(cell, Cell) else Cell(cell)


def _base64(text: str) -> str:
    return base64.b64encode(text.encode()).decode()


def _picture_path(picture: Picture) -> str:
    return f"pictures/{picture.name}.svg"


def _write_table(folder: Path, grid: Grid) -> None:
    write_text(folder / f"{grid.name}.md", _markdown_table(grid) + "\n")
    write_text(folder / f"{grid.name}.tex", _latex_table(grid))

    csv_rows = [list(map(_csv_cell, row)) for row in grid.cells]
    write_sheet(folder / f"{grid.name}.csv", grid.header, csv_rows)


def _csv_cell(cell: Cell) -> str | float:
    return cell.text if cell.number is None else cell.number


def _markdown_block(part: Part) -> str:
    match part:
        case Heading():
            marks = "#" * part.level
            return f"{marks} {_markdown_text(part.text)}"
        case Paragraph():
            return _markdown_text(part.text)
        case Picture():
            image = f"![{part.name}]({_picture_path(part)})"
            return f"{image}\n\n{_markdown_text(part.caption)}"
        case Grid():
            return _markdown_table(part)


def _markdown_table(grid: Grid) -> str:
    lines = [
        _markdown_row(map(_markdown_text, grid.header)),
        _markdown_row("---" for _ in grid.header),
        *(_markdown_row(map(_markdown_cell, row)) for row in grid.cells),
        "",
        _markdown_text(grid.caption),
    ]
    return "\n".join(lines).rstrip()


def _markdown_row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _markdown_cell(cell: Cell) -> str:
    text = _markdown_text(cell.text)
    return f"**{text}**" if cell.is_bold else text


def _markdown_text(text: str) -> str:
    escaped = _MARKDOWN_SIGNS.sub(r"\\\g<0>", text)
    without_html = escaped.replace("&", "&amp;").replace("<", "&lt;")
    return without_html.replace("\n", " ")


def _latex_table(grid: Grid) -> str:
    columns = range(len(grid.header))
    alignments = "".join(_latex_alignment(grid, column) for column in columns)

    lines = [
        r"\begin{table}",
        rf"\caption{{{_latex_text(grid.caption)}}}",
        rf"\begin{{tabular}}{{{alignments}}}",
        r"\hline",
        _latex_row(map(_latex_text, grid.header)),
        r"\hline",
        *(_latex_row(map(_latex_cell, row)) for row in grid.cells),
        r"\hline",
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _latex_alignment(grid: Grid, column: int) -> str:
    has_numbers = any(row[column].number is not None for row in grid.cells)
    return "r" if has_numbers else "l"


def _latex_row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _latex_cell(cell: Cell) -> str:
    text = _latex_text(cell.text)
    return rf"\textbf{{{text}}}" if cell.is_bold else text


def _latex_text(text: str) -> str:
    return text.translate(_LATEX_ESCAPES)
