"""From CSV text to the rows that hold data: no blank rows, repeated headers or closing sum."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from instances.files.decimals import is_number
from instances.files.errors import InputError
from instances.files.formulas import unescaped
from instances.files.headers import Header

_INVISIBLE = "\ufeff\u200b"  # a byte-order mark and a zero-width space
_SUM_LABEL = re.compile(r"(grand |sub ?)?totals?:?|sum:?", re.IGNORECASE)


class Row(NamedTuple):
    line: int  # where it starts in the file, from 1
    cells: list[str]
    has_open_quote: bool = False


def split_rows(name: str, text: str, header: Header) -> tuple[list[str], list[Row]]:
    """The header's titles, and the rows of data with one cell for each title."""
    all_rows = _rows_from(header, text)

    titles = next(all_rows).cells
    while not titles[-1]:
        titles.pop()

    width = len(titles)
    rows = []
    for row in all_rows:
        _check_row(name, row, width, header.delimiter)

        cells = row.cells[:width]
        if any(cells) and cells != titles:
            padding = [""] * (width - len(cells))
            rows.append(Row(row.line, cells + padding))

    return titles, _without_sum(name, rows)


def _rows_from(header: Header, text: str) -> Iterator[Row]:
    """The header and every row below it."""
    # A blank line is added at the end. Only a quote that is never closed can swallow it.
    table = text.split("\n", header.lines_above)[-1] + "\n\n"
    stream = io.StringIO(table)
    reader = csv.reader(stream, delimiter=header.delimiter, skipinitialspace=True)

    first_line = header.lines_above + 1
    line = first_line
    for raw_cells in reader:
        cells = [_cleaned(cell) for cell in raw_cells]
        has_open_quote = bool(cells) and stream.tell() == len(table)
        yield Row(line, cells, has_open_quote)

        line = first_line + reader.line_num


def _cleaned(cell: str) -> str:
    return unescaped(cell.strip().strip(_INVISIBLE))


def _check_row(name: str, row: Row, width: int, delimiter: str) -> None:
    if any(row.cells[width:]):
        raise InputError(
            f"{name}, line {row.line}: has more cells than the header; "
            f"put quotes round a cell that holds {delimiter!r}"
        )

    if row.has_open_quote:
        raise InputError(f"{name}, line {row.line}: a quote is never closed")


def _without_sum(name: str, rows: list[Row]) -> list[Row]:
    """Drop a last row that holds only a label such as "Total", and numbers."""
    if not rows:
        return rows

    last = rows[-1]
    label, *amounts = [cell for cell in last.cells if cell]
    is_sum = _SUM_LABEL.fullmatch(label) and all(map(is_number, amounts))
    if not is_sum:
        return rows

    warnings.warn(
        f"{name}, line {last.line}: ignoring the row {label!r}, which looks like a sum",
        stacklevel=1,
    )
    return rows[:-1]
