"""CSV tables as spreadsheets save them, and as spreadsheets will open them."""

import csv
import io
import re
import warnings
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from instances.files.errors import InputError
from instances.files.text import read_text, write_text

_DELIMITERS = ",;\t|"
_HEADER_SEARCH = 30  # lines in which the header may stand, below a title
_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}([., '’\xa0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII
)
_EITHER = re.compile(
    r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII
)  # a thousand and more, or three decimals

csv.field_size_limit(2**30)


@dataclass(frozen=True)
class Sheet:
    name: str
    titles: list[str]  # as written
    rows: list[list[str]]
    lines: list[int]
    delimiter: str

    @property
    def headers(self) -> list[str]:
        return [fold(title) for title in self.titles]

    def columns(self, header: str) -> list[int]:
        return [index for index, own in enumerate(self.headers) if own == fold(header)]

    def column(self, header: str) -> int:
        found = self.columns(header)
        if len(found) != 1:
            cause = f"has {len(found)} columns named" if found else "has no column"
            raise InputError(
                f"{self.name}, header: {cause} {header!r}; its columns are {', '.join(self.titles)[:200]}"
            )
        return found[0]

    def texts(self, header: str) -> list[str]:
        """A column in which no cell may be empty."""
        column = self.column(header)
        for index, row in enumerate(self.rows):
            if not row[column]:
                raise self.error(index, f"the {self.titles[column]} is empty")
        return [row[column] for row in self.rows]

    def distinct_texts(self, header: str) -> list[str]:
        texts, first_rows = self.texts(header), dict[str, int]()
        for row, text in enumerate(texts):
            if first_rows.setdefault(text, row) != row:
                raise self.error(
                    row,
                    f"duplicate {header} {text!r}, first seen on line {self.lines[first_rows[text]]}",
                )
        return texts

    def numbers(
        self, columns: Sequence[int], blanks: Collection[str] = ("",)
    ) -> list[list[Decimal | None]]:
        """Exact numbers, row by row. The columns together decide whether the decimal mark is a point or a comma."""
        cells = [[row[column].replace("\u2212", "-") for column in columns] for row in self.rows]
        sure = "".join(
            cell
            for row in cells
            for cell in row
            if _PLAIN.fullmatch(cell) and not _EITHER.fullmatch(cell)
        )
        marks = {mark for mark in ".," if mark in sure} or (
            {"."} if self.delimiter != ";" else set()
        )

        def number(index: int, column: int, cell: str) -> Decimal | None:
            if cell.lower() in blanks:
                return None
            if _EITHER.fullmatch(cell) and cell[-4] not in marks:
                cause = "could be thousands or decimals; drop the thousands separator, or add a 0 to the decimals"
            elif _PLAIN.fullmatch(cell):
                return Decimal(cell.replace(",", "."))
            elif grouped := _GROUPED.fullmatch(cell):
                return Decimal(cell.replace(grouped[1], "").replace(",", "."))
            else:
                cause = "is not a number"
            raise self.error(index, f"the {self.titles[column]} {cell[:40]!r} {cause}")

        return [
            [number(index, *pair) for pair in zip(columns, row, strict=True)]
            for index, row in enumerate(cells)
        ]

    def error(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.name}, line {self.lines[row]}: {cause}")


def fold(header: str) -> str:
    return " ".join(header.split()).casefold()


def read_sheet(path: str | Path, landmarks: Collection[str]) -> Sheet:
    return parse_sheet(str(path), read_text(path), landmarks)


def find_header(text: str, landmarks: Collection[str]) -> tuple[int, str] | None:
    """The line and the delimiter that show the most landmark headers."""
    wanted, best, found = {fold(landmark) for landmark in landmarks}, (0, 0), None
    for number, line in enumerate(text[: 2**20].split("\n", _HEADER_SEARCH)[:_HEADER_SEARCH]):
        for delimiter in _DELIMITERS:
            cells = [
                fold(cell)
                for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            ]
            fit = (len(wanted.intersection(cells)), min(sum(map(bool, cells)), 2))
            if fit[0] and fit > best:
                best, found = fit, (number, delimiter)
    return found


def parse_sheet(name: str, text: str, landmarks: Collection[str]) -> Sheet:
    header = find_header(text, landmarks)
    if header is None:
        raise InputError(f"{name}, header: has no column {next(iter(landmarks))!r}")
    skipped, delimiter = header
    body = io.StringIO(table := text.split("\n", skipped)[-1] + "\n\n")
    reader = csv.reader(body, delimiter=delimiter, skipinitialspace=True)
    titles = [_cell(cell) for cell in next(reader)]
    while not titles[-1]:
        titles.pop()
    width, rows, lines, line = len(titles), [], [], skipped + reader.line_num + 1
    for raw in reader:
        cells = [_cell(cell) for cell in raw]
        if any(cells[width:]):
            raise InputError(
                f"{name}, line {line}: has more cells than the header; put quotes round a cell that holds {delimiter!r}"
            )
        if raw and body.tell() == len(table):  # the row swallowed the blank line at the end
            raise InputError(f"{name}, line {line}: a quote is never closed")
        if any(cells) and cells[:width] != titles:
            rows.append((cells + [""] * width)[:width])
            lines.append(line)
        line = skipped + reader.line_num + 1
    if rows and _is_total_row(rows[-1]):
        warnings.warn(
            f"{name}, line {lines.pop()}: ignoring the row {next(filter(None, rows.pop()))!r}, which looks like a sum",
            stacklevel=1,
        )
    if not rows:
        raise InputError(f"{name}: has a header but no rows")
    return Sheet(name, titles, rows, lines, delimiter)


def write_sheet(path: str | Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe, which reading removes."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in (header, *rows):
        writer.writerow(
            f"'{cell}"
            if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_START)
            else cell
            for cell in row
        )
    # Excel takes a file without a byte-order mark for a legacy code page.
    write_text(path, ("" if text.getvalue().isascii() else "\ufeff") + text.getvalue())


def _is_total_row(cells: list[str]) -> bool:
    label, *amounts = filter(None, cells)
    is_named_so = re.fullmatch(r"(grand |sub ?)?totals?:?|sum:?", label, re.IGNORECASE) is not None
    return is_named_so and all(
        _PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell) for cell in amounts
    )


def _cell(text: str) -> str:
    text = text.strip().strip("\ufeff\u200b")
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_START) else text
