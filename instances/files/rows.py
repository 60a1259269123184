"""The rows of a table that hold data: no blank rows or repeated headers."""

import re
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


def data_rows(titles: list[str], rows: list[Row]) -> list[Row]:
    """With one cell for each title."""
    width = len(titles)

    kept = []
    for row in rows:
        del row.cells[width:]
        if any(row.cells) and row.cells != titles:
            row.cells.extend([""] * (width - len(row.cells)))
            kept.append(row)

    return kept


def closing_sum_label(cells: list[str]) -> str | None:
    """A row's label, if it holds only one such as "Total", and numbers."""
    label, *amounts = [cell for cell in cells if cell]
    is_sum = _SUM_LABEL.fullmatch(label) and all(map(is_number, amounts))
    return label if is_sum else None
