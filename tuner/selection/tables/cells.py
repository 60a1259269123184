"""Names and numbers, as all of a scenario's tables read them."""

import re
import unicodedata
from collections.abc import Collection
from pathlib import Path

import numpy as np

from instances.files.headers import fold
from instances.files.sheets import Sheet, read_sheet
from tuner.selection.scenario import Floats

_LARGEST = 1e150  # so that a square cannot overflow
MISSING = ("", "?", "na", "n/a", "nan", "null", "#n/a")
_NUMBER_START = re.compile(r"\W*\d")

TableSource = str | Path | Sheet  # a file, or what was made of a DataFrame


def as_sheet(source: TableSource, landmarks: Collection[str]) -> Sheet:
    return source if isinstance(source, Sheet) else read_sheet(source, landmarks)


def name_of(source: TableSource) -> str:
    """What messages call it."""
    return source.name if isinstance(source, Sheet) else str(source)


def composed(names: list[str]) -> list[str]:
    """A file name listed on macOS spells é as two characters, and a typed one as one."""
    return [unicodedata.normalize("NFC", name) for name in names]


def titles_beside_instance(sheet: Sheet) -> list[str]:
    return [title for title in sheet.titles if fold(title) not in ("instance", "")]


def is_of_text(sheet: Sheet, header: str) -> bool:
    """Whether a column has words, and nothing that begins like a number."""
    column = sheet.column(header)
    cells = [row[column] for row in sheet.rows if row[column].lower() not in MISSING]
    return bool(cells) and not any(map(_NUMBER_START.match, cells))


def read_numbers(sheet: Sheet, headers: list[str], blanks: tuple[str, ...] = ("",)) -> Floats:
    """A column for each header, with NaN where a cell is one of the blanks."""
    columns = [sheet.column(header) for header in headers]
    values = np.array(sheet.numbers(columns, blanks), dtype=float)

    too_large = np.argwhere(np.abs(values) > _LARGEST)
    if len(too_large):
        row, position = too_large[0]
        raise sheet.error(row, f"the {sheet.titles[columns[position]]} is too large")

    return values
