"""Finding a table's header, and with it the delimiter or the sheet."""

import csv
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from instances.files.content import Content
from instances.files.workbooks import HEAD_ROWS, Grid

_DELIMITERS = ",;\t|"
_SEARCHED_CHARACTERS = 2**20

# The csv module refuses long cells by default. Its limit holds for every reader.
csv.field_size_limit(2**30)


@dataclass(frozen=True)
class Header:
    lines_above: int
    delimiter: str  # empty in a workbook
    fit: tuple[int, bool]  # how many landmarks it shows, and whether it has several titles
    sheet: str = ""  # the title of a workbook's sheet


def fold(title: str) -> str:
    """A column's title as it is compared: whatever its case and spacing."""
    return " ".join(title.split()).casefold()


def find_header(content: Content, landmarks: Collection[str]) -> Header | None:
    """The first line that shows the most landmarks, which are expected titles."""
    headers = find_headers(content, landmarks)
    return headers[0] if headers else None


def find_headers(content: Content, landmarks: Collection[str]) -> list[Header]:
    """Every line that shows a landmark, with the likeliest header first."""
    # An empty title would make a header of any blank row.
    wanted = {fold(landmark) for landmark in landmarks} - {""}

    if isinstance(content, str):
        headers = list(_text_headers(content, wanted))
    else:
        headers = list(_sheet_headers(content.heads, wanted))

    matching = [header for header in headers if header.fit[0]]
    return sorted(matching, key=lambda header: header.fit, reverse=True)


def _text_headers(text: str, wanted: set[str]) -> Iterator[Header]:
    lines = text[:_SEARCHED_CHARACTERS].split("\n", HEAD_ROWS)

    for lines_above, line in enumerate(lines[:HEAD_ROWS]):
        for delimiter in _DELIMITERS:
            reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
            yield Header(lines_above, delimiter, _fit(next(reader, []), wanted))


def _sheet_headers(heads: dict[str, Grid], wanted: set[str]) -> Iterator[Header]:
    for sheet, rows in heads.items():
        for rows_above, cells in enumerate(rows):
            yield Header(rows_above, "", _fit(cells, wanted), sheet)


def _fit(cells: list[str], wanted: set[str]) -> tuple[int, bool]:
    """Of two lines that match equally, one with several titles is the likelier header."""
    titles = [fold(cell) for cell in cells]
    filled = sum(map(bool, titles))

    return len(wanted.intersection(titles)), filled > 1
