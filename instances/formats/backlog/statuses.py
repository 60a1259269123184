"""Which of a backlog's rows are finished or abandoned."""

import warnings
from functools import cache

from instances.files.sheets import Sheet
from instances.formats.backlog.ids import Ids, first_few
from instances.formats.backlog.status_words import Kind, Status, likely_kind, status_in

_CLOSED = {Status.FINISHED, Status.ABANDONED}
_QUOTED_CELL = 40


def read_statuses(sheet: Sheet, columns: list[int], ids: Ids) -> dict[int, Status]:
    """The status of each closed row. A row in doubt stays open, and draws a warning."""
    kinds = {column: likely_kind(sheet.titles[column]) for column in columns}
    meaning = cache(status_in)  # a few words fill the whole column

    closed = {}
    disputed = []
    unknown: dict[Status, dict[str, None]] = {Status.OPEN: {}, Status.FINISHED: {}}

    for row, cells in enumerate(sheet.rows):
        said = {column: meaning(cells[column], kind) for column, kind in kinds.items()}
        votes = {said[column] for column in columns if kinds[column] is not Kind.REASON}

        if Status.OPEN in votes:
            if votes & _CLOSED:
                disputed.append(ids.names[row])
            continue

        status = Status.OPEN
        if votes & _CLOSED:
            status = Status.ABANDONED if Status.ABANDONED in said.values() else Status.FINISHED
            closed[row] = status

        for column in columns:
            if said[column] is Status.UNKNOWN and _could_change(status, kinds[column]):
                word = f"{sheet.titles[column]} {cells[column][:_QUOTED_CELL]!r}"
                unknown[status][word] = None

    _warn(sheet, "treating as open the items whose statuses disagree", disputed)
    _warn(sheet, "treating unknown statuses as open", list(unknown[Status.OPEN]))
    _warn(sheet, "treating unknown resolutions as finished", list(unknown[Status.FINISHED]))
    return closed


def _could_change(status: Status, kind: Kind) -> bool:
    """Whether a word that we do not know, in a column of this kind, might overturn a status."""
    if status is Status.FINISHED:
        return kind is Kind.RESOLUTION

    return status is Status.OPEN


def _warn(sheet: Sheet, subject: str, names: list[str]) -> None:
    if names:
        warnings.warn(f"{sheet.name}: {subject}: {first_few(names)}", stacklevel=1)
