"""From CSV text to rows, with an eye for the slips of typing it by hand."""

import csv
import io
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from instances.files.cells import cleaned
from instances.files.errors import InputError, and_others, past_limit
from instances.files.headers import Header
from instances.files.quotes import closes_within_a_cell, seems_to_hold_rows
from instances.files.rows import Row, data_rows, titles_of
from instances.files.text import blocks_of

MAX_ROWS = 5_000_000

_CODE_FENCE = "```"  # it ends a table that was copied from Markdown


def csv_rows(name: str, text: str, header: Header) -> tuple[list[str], list[Row]]:
    """The header's titles, and the rows of data with one cell for each title."""
    _check_row_count(name, text, header)

    all_rows = _rows_from(name, text, header)
    header_row = next(all_rows)
    titles = titles_of(header_row)

    rows = []
    for row in all_rows:
        if any(row.cells[len(titles) :]):
            advice = _quoting_advice(header)
            raise InputError(f"{name}, line {row.line}: has more cells than the header; {advice}")

        if any(row.cells) and row.cells != [_CODE_FENCE]:
            rows.append(row)

    _warn_of_long_rows(name, header, len(header_row.cells), rows)
    return titles, data_rows(titles, rows)


def unchecked_rows(text: str, header: Header) -> Iterator[list[str]]:
    """The header and the rows below it, as they are written. This is far quicker than reading."""
    return _reader(_lines_from(header, text), header)


def _check_row_count(name: str, text: str, header: Header) -> None:
    """Counting rows without keeping them takes a small part of the time and memory."""
    if text.count("\n") <= MAX_ROWS:
        return

    reader = unchecked_rows(text, header)
    title_cells = next(reader)
    rows = (cells for cells in filter(any, reader) if cells != title_cells)

    if any(islice(rows, MAX_ROWS, None)):
        raise past_limit(name, "rows", MAX_ROWS)


def _rows_from(name: str, text: str, header: Header) -> Iterator[Row]:
    """The header and every row below it."""
    taken: list[str] = []  # the lines of the row that is being read
    has_ended = False

    def lines() -> Iterator[str]:
        nonlocal has_ended
        for line in _lines_from(header, text):
            taken.append(line)
            yield line

        has_ended = True

    number = header.lines_above + 1
    for cells in _reader(lines(), header):
        # The reader asks for a line beyond the last only to finish a quoted cell.
        if has_ended:
            raise InputError(f"{name}, line {number}: a quote is never closed")

        if len(taken) > 1:
            _check_quotes(name, number, taken, cells, header)

        yield Row(number, [cleaned(cell) for cell in cells])

        number += len(taken)
        taken.clear()


def _check_quotes(
    name: str, number: int, lines: list[str], cells: list[str], header: Header
) -> None:
    """Of a row of several lines. Valid CSV is never refused, since it may be meant as it is."""
    opening = f"{name}, line {number}: a quote opens here"
    last = number + len(lines) - 1

    if closes_within_a_cell(lines, header.delimiter):
        raise InputError(
            f"{opening} and swallows the rows down to line {last}; "
            "close it, and double any quote within a cell"
        )

    if seems_to_hold_rows(cells, header.delimiter):
        warnings.warn(
            f"{opening} and makes one cell of the text down to line {last}; "
            "if those lines are rows, close it",
            stacklevel=1,
        )


def _lines_from(header: Header, text: str) -> Iterator[str]:
    # A block at a time, because StringIO takes four bytes for each character.
    lines = chain.from_iterable(map(io.StringIO, blocks_of(text, "\n")))
    return islice(lines, header.lines_above, None)


def _reader(lines: Iterable[str], header: Header) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True)


def _warn_of_long_rows(name: str, header: Header, width: int, rows: list[Row]) -> None:
    """A cost typed as 2,5 shifts the cells after it, and may push only an empty one off the end."""
    # Even if every row is long: a program's closing delimiter looks just like a shift in each.
    lines = [row.line for row in rows if len(row.cells) > width]
    if not lines:
        return

    others = and_others(len(lines))
    warnings.warn(
        f"{name}, line {lines[0]}{others}: has more cells than the header, so they may have "
        f"shifted; drop the empty ones at its end, or {_quoting_advice(header)}",
        stacklevel=1,
    )


def _quoting_advice(header: Header) -> str:
    return f"put quotes round a cell that holds {header.delimiter!r}"
