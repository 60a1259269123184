"""From a workbook to the rows of the one sheet that holds a table."""

import re
import warnings

from instances.files.errors import InputError, and_others
from instances.files.headers import Header
from instances.files.rows import Row, data_rows, titles_of
from instances.files.workbook_parts import MAX_SHEET_ROWS
from instances.files.workbooks import Workbook

_ROW_NUMBER = re.compile(r"\d+")


def check_one_sheet(name: str, headers: list[Header]) -> None:
    """The first header is the one to read. Warn of another sheet's, or refuse if it is as good."""
    best = headers[0]
    rivals = [header for header in headers if header.sheet != best.sheet]
    equals = [header for header in rivals if header.fit == best.fit]

    if equals:
        raise InputError(
            f"{name}: the sheets {_sheet_titles([best, *equals])} could each be the table; "
            "hide the others, or save the right one as a file of its own"
        )

    if rivals:
        choice = f"reading the sheet {best.sheet!r}, and not {_sheet_titles(rivals)}"
        warnings.warn(f"{name}: {choice}", stacklevel=1)


def workbook_rows(place: str, workbook: Workbook, header: Header) -> tuple[list[str], list[Row]]:
    """The header's titles, and the rows of data with one cell for each title."""
    grid, marks = workbook.read(header.sheet)

    all_rows = [Row(number, cells) for number, cells in enumerate(grid, 1)]
    header_row, *below = all_rows[header.lines_above :]
    titles = titles_of(header_row)

    for row in below:
        if any(row.cells[len(titles) :]):
            cause = "has more cells than the header; give each filled column a title"
            raise InputError(f"{place}, row {row.line}: {cause}")

    rows = data_rows(titles, below)
    _warn_of_hidden_rows(place, [row.line for row in rows if row.line in marks.hidden_rows])
    _warn_of_merged_rows(place, marks.merged_ranges, rows)
    return titles, rows


def _sheet_titles(headers: list[Header]) -> str:
    titles = dict.fromkeys(header.sheet for header in headers)
    return ", ".join(map(repr, titles))


def _warn_of_hidden_rows(place: str, numbers: list[int]) -> None:
    if not numbers:
        return

    others = and_others(len(numbers))
    warnings.warn(
        f"{place}, row {numbers[0]}{others}: is hidden or filtered out, but is read all the same; "
        "delete a row to leave it out",
        stacklevel=1,
    )


def _warn_of_merged_rows(place: str, ranges: list[str], rows: list[Row]) -> None:
    """We do not fill the rows in: a merged status is each row's, but a merged cost is shared."""
    lines = {row.line for row in rows}
    spanning = [cells for cells in ranges if _reaches_down_to(cells, lines)]
    if not spanning:
        return

    others = and_others(len(spanning))
    warnings.warn(
        f"{place}, cells {spanning[0]}{others}: are merged, and count only for their first row; "
        "unmerge them and fill each row",
        stacklevel=1,
    )


def _reaches_down_to(cells: str, lines: set[int]) -> bool:
    """Whether a range such as E5:E6 covers one of these rows, below its own first."""
    numbers = [int(number) for number in _ROW_NUMBER.findall(cells)]
    first = min(numbers, default=0)
    last = min(max(numbers, default=0), MAX_SHEET_ROWS)

    return not lines.isdisjoint(range(first + 1, last + 1))
