"""Warnings about unused columns which say that a planned item is finished or abandoned."""

import re
import warnings

from instances.files.errors import Argument, InputWarning
from instances.files.sheets import Sheet
from instances.formats.backlog.roles import Columns, Role
from instances.formats.backlog.status_words import Kind, Status, likely_kind, status_in

# As in "Done in May", which is no status that we know.
_CLOSING_REMARK = re.compile(r"\W*(done|completed|finished|shipped|cancell?ed)\b", re.IGNORECASE)

_QUOTED_CELL = 40


def warn_of_unused_statuses(
    sheet: Sheet, columns: Columns, named: Columns, closed: dict[int, Status]
) -> None:
    """A column that only repeats what is known of the `closed` rows draws no warning."""
    is_turned_off = named.get(Role.STATUS) == []
    if is_turned_off:
        return

    used = set().union(*columns.values())
    for column in range(len(sheet.titles)):
        if column in used:
            continue

        if news := _news_in(sheet, column, closed):
            _warn(sheet, column, news, columns[Role.STATUS])


def _news_in(sheet: Sheet, column: int, closed: dict[int, Status]) -> dict[int, Status]:
    """What the column says of each row whose fate it might change."""
    kind = likely_kind(sheet.titles[column])
    texts = [cells[column] for cells in sheet.rows]
    hints = {text: _hint_in(text, kind) for text in set(texts)}

    news = {}
    for row, text in enumerate(texts):
        hint = hints[text]
        if hint is None:
            continue

        was_never_built = hint is Status.ABANDONED and closed.get(row) is Status.FINISHED
        if row not in closed or was_never_built:
            news[row] = hint

    return news


def _hint_in(cell: str, kind: Kind) -> Status | None:
    """A closed status, UNKNOWN for a cell that may mean one, or None."""
    status = status_in(cell, kind)
    if status is Status.OPEN:
        return None

    # Unless the title speaks of progress, most words that we do not know are about other things.
    if status is Status.UNKNOWN and kind is Kind.STATE and not _CLOSING_REMARK.match(cell):
        return None

    return status


def _warn(sheet: Sheet, column: int, news: dict[int, Status], in_use: list[int]) -> None:
    title = sheet.titles[column]
    understood = [row for row, status in news.items() if status is not Status.UNKNOWN]
    row = min(understood or news)

    cell = sheet.rows[row][column][:_QUOTED_CELL]
    finding = f"which has {cell!r} on {sheet.line_name(row)}; if it marks closed items"

    if not title:
        message = f"{sheet.name}: ignoring column {column + 1}, {finding}, title it Status"
        warnings.warn(message, stacklevel=1)
        return

    step = "give" if understood else "write Done or Cancelled there and give"
    message = f"{sheet.name}: ignoring the column {title!r}, {finding}, {step} "
    warnings.warn(InputWarning(message, _advice(sheet, title, row, in_use)), stacklevel=1)


def _advice(sheet: Sheet, title: str, row: int, in_use: list[int]) -> Argument:
    """The choice that adds a column, and keeps those in use that would not hold the row open."""
    titles = []
    for column in in_use:
        kind = likely_kind(sheet.titles[column])
        if status_in(sheet.rows[row][column], kind) is not Status.OPEN:
            titles.append(sheet.titles[column])

    # A title with a comma can only be named alone.
    if any("," in each for each in (*titles, title)):
        titles = []

    distinct = dict.fromkeys([*titles, title])
    return Argument("columns", {Role.STATUS.value: ",".join(distinct)})
