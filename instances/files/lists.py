"""Counting the names that a table's cells list, before the slow work of looking each one up."""

from collections.abc import Sequence

from instances.files.errors import past_limit
from instances.files.sheets import Sheet

_SEPARATORS = " ,;|\n"


def check_listed_count(
    sheet: Sheet, columns: Sequence[int], names: Sequence[str], what: str, limit: int
) -> None:
    """Refuse the row at which these columns have listed more than `limit` of the `names`.

    A separator that is part of some name is not counted, so the count is never too high.
    """
    all_names = "".join(names)
    separators = [separator for separator in _SEPARATORS if separator not in all_names]

    count = 0
    for row, cells in enumerate(sheet.rows):
        for column in columns:
            count += _count_pieces(cells[column], separators)

        if count > limit:
            raise past_limit(sheet.place(row), what, limit)


def _count_pieces(cell: str, separators: list[str]) -> int:
    for separator in separators:
        cell = cell.replace(separator, "\0")  # no text that we read holds one

    pieces = cell.split("\0")
    return len(pieces) - pieces.count("") - pieces.count(" ")
