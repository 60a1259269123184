"""CSV tables as spreadsheets save them, and as spreadsheets will open them."""

import csv
import io
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain
from pathlib import Path

from instances.files.decimals import UnreadableNumber, decimal_marks, parse_decimal
from instances.files.errors import InputError, MessagePart
from instances.files.formulas import escaped
from instances.files.headers import find_header, fold
from instances.files.rows import split_rows
from instances.files.text import BYTE_ORDER_MARK, read_text, write_text

_MINUS_SIGN = "\u2212"

# How many characters a message quotes.
_QUOTED_TITLES = 200
_QUOTED_CELL = 40


@dataclass(frozen=True)
class Sheet:
    """A table of text, whose errors name the file and the line. Rows and columns count from 0."""

    name: str
    titles: list[str]  # as written
    rows: list[list[str]]
    lines: list[int]  # where each row starts in the file
    delimiter: str

    @property
    def headers(self) -> list[str]:
        """The titles, folded for comparison."""
        return [fold(title) for title in self.titles]

    def columns(self, header: str) -> list[int]:
        """Every column of this name."""
        wanted = fold(header)
        return [column for column, own in enumerate(self.headers) if own == wanted]

    def column(self, header: str) -> int:
        """The one column of this name."""
        found = self.columns(header)
        if len(found) == 1:
            return found[0]

        cause = f"has {len(found)} columns named" if found else "has no column"
        titles = ", ".join(self.titles)[:_QUOTED_TITLES]
        raise InputError(f"{self.name}, header: {cause} {header!r}; its columns are {titles}")

    def texts(self, header: str) -> list[str]:
        """A column in which no cell may be empty."""
        column = self.column(header)
        texts = [cells[column] for cells in self.rows]

        if "" in texts:
            raise self.error(texts.index(""), f"the {self.titles[column]} is empty")

        return texts

    def distinct_texts(self, header: str) -> list[str]:
        """A column in which no cell may be empty or repeat another."""
        texts = self.texts(header)

        first_lines: dict[str, int] = {}
        for row, text in enumerate(texts):
            if text in first_lines:
                cause = f"duplicate {header} {text!r}, first seen on line {first_lines[text]}"
                raise self.error(row, cause)

            first_lines[text] = self.lines[row]

        return texts

    def numbers(
        self, columns: Sequence[int], blanks: Collection[str] = ("",)
    ) -> list[list[Decimal | None]]:
        """Exact numbers, row by row, with None for each of the lower-case `blanks`.

        The columns together decide whether the decimal mark is a point or a comma.
        """
        table = [_with_plain_minus(cells, columns) for cells in self.rows]
        marks = decimal_marks(chain.from_iterable(table), self.delimiter)

        def number(row: int, column: int, cell: str) -> Decimal | None:
            if cell.lower() in blanks:
                return None

            try:
                return parse_decimal(cell, marks)
            except UnreadableNumber as cause:
                subject = f"the {self.titles[column]} {cell[:_QUOTED_CELL]!r}"
                raise self.error(row, f"{subject} {cause}") from None

        numbers = []
        for row, cells in enumerate(table):
            placed_cells = zip(columns, cells, strict=True)
            numbers.append([number(row, column, cell) for column, cell in placed_cells])

        return numbers

    def error(self, row: int, *cause: MessagePart) -> InputError:
        return InputError(f"{self.name}, line {self.lines[row]}: ", *cause)


def read_sheet(path: str | Path, landmarks: Collection[str]) -> Sheet:
    """The table in a file. Its header is the line that shows the most of the titles `landmarks`."""
    return parse_sheet(str(path), read_text(path), landmarks)


def parse_sheet(name: str, text: str, landmarks: Collection[str]) -> Sheet:
    """As `read_sheet`, for text that has been read already."""
    header = find_header(text, landmarks)
    if header is None:
        first_landmark = next(iter(landmarks))
        raise InputError(f"{name}, header: has no column {first_landmark!r}")

    titles, rows = split_rows(name, text, header)
    if not rows:
        raise InputError(f"{name}: has a header but no rows")

    return Sheet(
        name=name,
        titles=titles,
        rows=[row.cells for row in rows],
        lines=[row.line for row in rows],
        delimiter=header.delimiter,
    )


def write_sheet(path: str | Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which reading removes."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    for row in (header, *rows):
        writer.writerow(map(escaped, row))

    # Excel takes a file without a byte-order mark for a legacy code page.
    text = stream.getvalue()
    if not text.isascii():
        text = BYTE_ORDER_MARK + text

    write_text(path, text)


def _with_plain_minus(cells: list[str], columns: Sequence[int]) -> list[str]:
    return [cells[column].replace(_MINUS_SIGN, "-") for column in columns]
