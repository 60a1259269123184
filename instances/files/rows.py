"""The rows of a table that hold data: no blank rows, repeated headers or closing sum."""

import re
import warnings
from typing import NamedTuple

from instances.files.decimals import is_number

_SUM_LABEL = re.compile(r"(grand |sub ?)?totals?:?|sum:?", re.IGNORECASE)


class Row(NamedTuple):
    line: int  # where it starts in the file, from 1
    cells: list[str]


def titles_of(header: Row) -> list[str]:
    """Its cells, up to the last one that is filled."""
    titles = list(header.cells)
    while titles and not titles[-1]:
        titles.pop()

    return titles


def data_rows(place: str, titles: list[str], rows: list[Row]) -> list[Row]:
    """With one cell for each title. In a message, a row's number follows `place`."""
    width = len(titles)

    kept = []
    for row in rows:
        del row.cells[width:]
        if any(row.cells) and row.cells != titles:
            row.cells.extend([""] * (width - len(row.cells)))
            kept.append(row)

    return _without_sum(place, kept)


def _without_sum(place: str, rows: list[Row]) -> list[Row]:
    """Drop a last row that holds only a label such as "Total", and numbers."""
    if not rows:
        return rows

    last = rows[-1]
    label, *amounts = [cell for cell in last.cells if cell]
    is_sum = _SUM_LABEL.fullmatch(label) and all(map(is_number, amounts))
    if not is_sum:
        return rows

    warnings.warn(
        f"{place} {last.line}: ignoring the row {label!r}, which looks like a sum",
        stacklevel=1,
    )
    return rows[:-1]
