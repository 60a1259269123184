"""Refusing a long CSV backlog whose costs or values are too large, before it is read in full."""

from collections.abc import Iterable

from instances.files.cells import cleaned
from instances.files.csv_rows import MAX_ROWS, unchecked_rows
from instances.files.headers import Header
from instances.files.sheets import Sheet
from instances.formats.backlog.amounts import too_large
from instances.formats.backlog.columns import find_columns, named_columns
from instances.formats.backlog.options import BacklogOptions
from instances.formats.backlog.roles import Columns, Role
from instances.formats.backlog.sums import has_sum_word
from instances.limits import MAX_TOTAL

# A shorter file is soon read in full.
_MANY_LINES = 20_000

# Shorter numbers cannot reach the limit, even in the most rows that we take.
_TELLING_DIGITS = len(str(MAX_TOTAL // MAX_ROWS))


def check_totals_early(name: str, text: str, header: Header, options: BacklogOptions) -> None:
    """Only amounts that are sure to count are added, so no sound backlog is refused."""
    if not _MANY_LINES < text.count("\n") <= MAX_ROWS + 1:
        return

    rows = unchecked_rows(text, header)
    titles = [cleaned(cell) for cell in next(rows)]
    head = Sheet(name, titles, rows=[], lines=[], delimiter=header.delimiter)
    columns = find_columns(head, named_columns(head, options), options)

    # With statuses, any row might be set aside through its links.
    if not columns[Role.STATUS]:
        _add_up(name, rows, columns)


def _add_up(name: str, rows: Iterable[list[str]], columns: Columns) -> None:
    subjects = dict.fromkeys(columns[Role.COST], "costs")
    subjects |= dict.fromkeys(columns[Role.VALUE], "values")
    totals = dict.fromkeys(subjects, 0.0)

    for cells in rows:
        for column, subject in subjects.items():
            cell = cells[column] if column < len(cells) else ""
            if len(cell) < _TELLING_DIGITS or not cell.isdecimal():
                continue

            if _is_surely_an_item(cells, columns):
                totals[column] += float(cell)  # exact far beyond the limit

            if totals[column] > MAX_TOTAL:
                raise too_large(name, subject)


def _is_surely_an_item(cells: list[str], columns: Columns) -> bool:
    """A row that is skipped as a sum has a word such as "total", or no id."""
    id_column = columns[Role.ID][0]
    if id_column >= len(cells) or not cleaned(cells[id_column]):
        return False

    labels = [cells[column] for column in (id_column, *columns[Role.TITLE]) if column < len(cells)]
    return not has_sum_word(" ".join(labels))
