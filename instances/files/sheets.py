"""Tables as spreadsheets save them, and as spreadsheets will open them."""

import csv
import io
import warnings
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from instances.files.cells import BrokenCell
from instances.files.content import Content, read_content
from instances.files.csv_rows import csv_rows
from instances.files.decimals import (
    COMMA,
    POINT,
    UnreadableNumber,
    doubtful_mark,
    groups_by_neither_mark,
    parse_decimal,
    shown_mark,
)
from instances.files.errors import InputError, MessagePart
from instances.files.formulas import escaped
from instances.files.headers import find_headers, fold
from instances.files.rows import closing_sum_label
from instances.files.text import BYTE_ORDER_MARK, write_text
from instances.files.workbook_parts import sheet_place
from instances.files.workbook_rows import check_one_sheet, workbook_rows

_MARK_NAMES = {POINT: "point", COMMA: "comma"}

# How many characters a message quotes.
_QUOTED_TITLES = 200
_QUOTED_CELL = 40


@dataclass(frozen=True)
class Sheet:
    """A table of text, whose errors name the file and the line. Rows and columns count from 0."""

    name: str  # the file, and a workbook's sheet
    titles: list[str]  # as written
    rows: list[list[str]]
    lines: list[int]  # where each row starts in the file
    delimiter: str  # empty in a workbook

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

        for row, text in enumerate(texts):
            if isinstance(text, BrokenCell):
                raise self._cell_error(row, column, text.cause)

        return texts

    def distinct_texts(self, header: str) -> list[str]:
        """A column in which no cell may be empty or repeat another."""
        texts = self.texts(header)

        first_rows: dict[str, int] = {}
        for row, text in enumerate(texts):
            if text in first_rows:
                first = self.line_name(first_rows[text])
                raise self.error(row, f"duplicate {header} {text!r}, first seen on {first}")

            first_rows[text] = row

        return texts

    def numbers(
        self, columns: Sequence[int], blanks: Collection[str] = ("",), *, is_typed: bool = False
    ) -> list[list[Decimal | None]]:
        """Exact numbers, row by row, with None for each of the lower-case `blanks`.

        Each column's cells decide whether its decimal mark is a point or a comma. Between commas,
        a program's 1.250 has decimals, but it draws a warning if the table `is_typed` by people.
        """
        shown = {column: self._shown_mark(column) for column in columns}
        usual = {mark for mark in shown.values() if mark}
        marks = {
            column: shown[column] or self._assumed_mark(column, usual, is_typed)
            for column in columns
        }

        by_column = [self._parsed(column, marks[column], blanks) for column in columns]
        return [[numbers[row] for numbers in by_column] for row in range(len(self.rows))]

    def numbers_in(self, column: int, *, is_typed: bool = False) -> list[Decimal | None]:
        """As `numbers`, for one column on its own."""
        mark = self._shown_mark(column) or self._assumed_mark(column, set(), is_typed)
        return self._parsed(column, mark, blanks=("",))

    def line_name(self, row: int) -> str:
        """Such as "line 7", or "row 7" in a workbook."""
        word = "line" if self.delimiter else "row"
        return f"{word} {self.lines[row]}"

    def place(self, row: int) -> str:
        return f"{self.name}, {self.line_name(row)}"

    def error(self, row: int, *cause: MessagePart) -> InputError:
        return InputError(f"{self.place(row)}: ", *cause)

    def _cell_error(self, row: int, column: int, cause: str) -> InputError:
        return self.error(row, f"the {self.titles[column]} {self._quoted(row, column)} {cause}")

    def _quoted(self, row: int, column: int) -> str:
        return repr(self.rows[row][column][:_QUOTED_CELL])

    def _parsed(
        self, column: int, mark: str | None, blanks: Collection[str]
    ) -> list[Decimal | None]:
        numbers: list[Decimal | None] = []
        for row, cells in enumerate(self.rows):
            cell = cells[column]
            try:
                numbers.append(None if cell.lower() in blanks else parse_decimal(cell, mark))
            except UnreadableNumber as cause:
                raise self._cell_error(row, column, str(cause)) from None

        return numbers

    def _shown_mark(self, column: int) -> str | None:
        """The decimal mark that a column shows beyond doubt. It must not show both."""
        shown = None
        first = 0

        for row, cells in enumerate(self.rows):
            mark = shown_mark(cells[column])
            if mark is None or mark == shown:
                continue

            if shown is not None:
                other = f"{self._quoted(first, column)} on {self.line_name(first)}"
                cause = (
                    f"needs a decimal {_MARK_NAMES[mark]}, but {other} needs a decimal "
                    f"{_MARK_NAMES[shown]}; write the whole column one way"
                )
                raise self._cell_error(row, column, cause)

            shown = mark
            first = row

        return shown

    def _assumed_mark(self, column: int, usual: set[str], is_typed: bool) -> str | None:
        """The decimal mark of a column that shows none, where the other columns show `usual`."""
        texts = [cells[column] for cells in self.rows]
        doubtful = {doubtful_mark(text) for text in texts} - {None}
        if len(doubtful) != 1:
            return None

        (mark,) = doubtful
        if mark in usual or groups_by_neither_mark(texts):
            return mark

        # Semicolons are usual where the mark is a comma, and a workbook's text could be anyone's.
        if mark == COMMA or usual or self.delimiter in (";", ""):
            return None

        if is_typed or self.delimiter != ",":
            row = next(row for row, text in enumerate(texts) if doubtful_mark(text))
            doubt = "is read as decimals; if it means thousands, drop the point"
            warnings.warn(str(self._cell_error(row, column, doubt)), stacklevel=1)

        return POINT


def read_sheet(path: str | Path, landmarks: Collection[str]) -> Sheet:
    """The table in a file, as `parse_sheet` reads it, without a last row that is a sum."""
    return without_closing_sum(parse_sheet(str(path), read_content(path), landmarks))


def without_closing_sum(sheet: Sheet) -> Sheet:
    last = len(sheet.rows) - 1
    label = closing_sum_label(sheet.rows[last])
    if label is None or last == 0:
        return sheet

    message = f"{sheet.place(last)}: ignoring the row {label!r}, which looks like a sum"
    warnings.warn(message, stacklevel=1)
    return replace(sheet, rows=sheet.rows[:last], lines=sheet.lines[:last])


def parse_sheet(name: str, content: Content, landmarks: Collection[str]) -> Sheet:
    """A table, whose header is the line that shows the most of the titles `landmarks`."""
    if isinstance(content, str) and (not content or content.isspace()):
        raise InputError(f"{name}: the file is empty")

    headers = find_headers(content, landmarks)
    if not headers:
        first_landmark = next(iter(landmarks))
        raise InputError(f"{name}, header: has no column {first_landmark!r}")

    header = headers[0]
    if isinstance(content, str):
        titles, rows = csv_rows(name, content, header)
    else:
        check_one_sheet(name, headers)
        name = sheet_place(name, header.sheet)
        titles, rows = workbook_rows(name, content, header)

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
