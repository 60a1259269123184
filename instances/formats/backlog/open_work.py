"""What is left to plan, once finished and abandoned items are set aside."""

import warnings
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import TypeVar

from instances.files.errors import Argument, InputError, InputWarning
from instances.files.sheets import Sheet
from instances.formats.backlog.cells import first_filled, with_only_amounts
from instances.formats.backlog.columns import NO_COLUMN
from instances.formats.backlog.customers import Customer
from instances.formats.backlog.ids import Ids, first_few
from instances.formats.backlog.relations import Relations
from instances.formats.backlog.roles import Columns, Role
from instances.formats.backlog.status_words import Status

T = TypeVar("T")

_TO_TURN_OFF = ("; to ignore statuses, give ", Argument("columns", {Role.STATUS.value: NO_COLUMN}))


@dataclass(frozen=True)
class OpenWork:
    """A backlog's rows, by what becomes of them. Those set aside come with their ids."""

    places: dict[int, int]  # from each row that is left to its index in the instance
    finished: dict[int, str]
    abandoned: dict[int, str]
    ruled_out: dict[int, str]  # open, but a link to a closed item forbids building them

    def of(self, by_row: list[T]) -> list[T]:
        """The entries of the rows that are left."""
        return [by_row[row] for row in self.places]


def find_open_work(
    name: str, ids: Ids, closed: dict[int, Status], relations: Relations
) -> OpenWork:
    causes = _ruled_out(ids, closed, relations)
    left = [row for row in range(len(ids.names)) if row not in closed and row not in causes]

    work = OpenWork(
        places={row: place for place, row in enumerate(left)},
        finished={row: ids.names[row] for row in closed if closed[row] is Status.FINISHED},
        abandoned={row: ids.names[row] for row in closed if closed[row] is Status.ABANDONED},
        ruled_out={row: ids.names[row] for row in sorted(causes)},
    )

    if causes:
        reasons = [f"{ids.names[row]} ({cause})" for row, cause in causes.items()]
        _warn(name, "leaving out open items until their links are changed", reasons)

    counts = f"{len(work.finished):,} finished and {len(work.abandoned):,} abandoned"
    if not left:
        raise InputError(f"{name}: nothing is left to plan, with {counts}", *_TO_TURN_OFF)

    if closed:
        warning = InputWarning(f"{name}: planning only open items, not {counts}", *_TO_TURN_OFF)
        warnings.warn(warning, stacklevel=1)

    return work


def with_amounts_excused(sheet: Sheet, columns: Columns, work: OpenWork) -> Sheet:
    """The sheet with a readable cost and value in each row that is set aside.

    Such a row needs neither. Its numbers stay, as they show which separators the column uses.
    """
    rows = list(sheet.rows)

    for row in (*work.finished, *work.abandoned, *work.ruled_out):
        for role in (Role.COST, Role.VALUE):
            cells = with_only_amounts(rows[row], columns[role])
            amount = first_filled(cells, columns[role]) or "0"
            for column in columns[role]:
                cells[column] = amount

            rows[row] = cells

    return replace(sheet, rows=rows)


def open_customers(name: str, customers: list[Customer], work: OpenWork) -> list[Customer]:
    """The customers whom a plan can still win, with their open requests as indices."""
    left = []
    served = []
    lost = []

    for customer in customers:
        unmet = [row for row in customer.requests if row not in work.finished]

        if customer.requests and not unmet:
            served.append(customer)
        elif all(row in work.places for row in unmet):
            left.append(customer._replace(requests=[work.places[row] for row in unmet]))
        else:
            lost.append(customer)

    _warn(name, "leaving out customers whose requests are all finished", _listed(served))
    _warn(name, "leaving out customers who request an abandoned or ruled-out item", _listed(lost))

    if not any(customer.value for customer in left):
        cause = f"{name}: no open work has a value, so no plan is better than another"
        raise InputError(cause, *_TO_TURN_OFF)

    return left


def _ruled_out(ids: Ids, closed: dict[int, Status], relations: Relations) -> dict[int, str]:
    """The open rows that no plan can hold, each with the cause."""
    if not closed:
        return {}

    causes = {}
    for first, second in relations.exclusions:
        for row, other in ((first, second), (second, first)):
            if row not in closed and closed.get(other) is Status.FINISHED:
                causes[row] = f"excluded by the finished {ids.names[other]}"

    open_dependents = defaultdict(list)
    for prerequisite, dependent in relations.prerequisites:
        if dependent not in closed:
            open_dependents[prerequisite].append(dependent)

    waiting = [*causes, *(row for row in closed if closed[row] is Status.ABANDONED)]
    while waiting:
        row = waiting.pop()
        needed = f"the abandoned {ids.names[row]}" if row in closed else ids.names[row]

        for dependent in open_dependents[row]:
            if dependent not in causes:
                causes[dependent] = f"needs {needed}"
                waiting.append(dependent)

    return causes


def _listed(customers: list[Customer]) -> list[str]:
    """The names from the file of customers. Items have been accounted for already."""
    return [customer.name for customer in customers if not customer.is_item]


def _warn(name: str, subject: str, names: list[str]) -> None:
    if names:
        warnings.warn(f"{name}: {subject}: {first_few(names)}", stacklevel=1)
