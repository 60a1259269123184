"""Which of a backlog's columns play which role."""

import warnings
from difflib import get_close_matches
from enum import StrEnum

from instances.files.errors import Argument, InputError, InputWarning, unknown
from instances.files.headers import fold
from instances.files.sheets import Sheet
from instances.formats.backlog.options import BacklogOptions

JIRA_KEY = "issue key"


class Role(StrEnum):
    """What a column holds. The value is our own title for it."""

    ID = "id"
    TITLE = "title"
    COST = "cost"
    VALUE = "value"
    REQUIRES = "requires"
    BLOCKS = "blocks"
    WITH = "with"
    EXCLUDES = "excludes"


# A role may have no column, or several: Jira repeats a title for each link.
Columns = dict[Role, list[int]]

_JIRA_TITLES = {
    Role.ID: [JIRA_KEY],
    Role.TITLE: ["summary"],
    Role.COST: ["custom field (story points)", "custom field (story point estimate)"],
    Role.REQUIRES: ["inward issue link (blocks)"],
    Role.BLOCKS: ["outward issue link (blocks)"],
}

# A title this similar to one of these roles is taken for a slip, and draws a warning.
_ROLES_CHECKED_FOR_SLIPS = (Role.VALUE, Role.REQUIRES, Role.EXCLUDES)
_SLIP_SIMILARITY = 0.8


def landmarks(options: BacklogOptions) -> list[str]:
    """The titles by which a backlog's header is known."""
    return [*_usual_titles(Role.ID), *_usual_titles(Role.COST), *options.columns.values()]


def find_columns(sheet: Sheet, options: BacklogOptions) -> Columns:
    """The columns that the user named, and for the other roles those with a usual title."""
    columns = {role: _usual_columns(sheet, role) for role in Role}
    for role_name, title in options.columns.items():
        role = _role_named(role_name)
        columns[role] = _named_columns(sheet, title)

    if not columns[Role.ID]:
        raise missing_column(sheet.name, Role.ID)
    if not columns[Role.COST] and options.default_cost is None:
        raise missing_column(sheet.name, Role.COST)

    for role in _ROLES_CHECKED_FOR_SLIPS:
        if not columns[role]:
            _warn_of_slip(sheet, role)

    return columns


def missing_column(name: str, role: Role, *also_advised: Role) -> InputError:
    advice = {advised.value: "NAME" for advised in (role, *also_advised)}

    return InputError(
        f"{name}, header: has no column {role.value!r}; name yours with ",
        Argument("columns", advice),
    )


def _usual_titles(role: Role) -> list[str]:
    return [role.value, *_JIRA_TITLES.get(role, [])]


def _usual_columns(sheet: Sheet, role: Role) -> list[int]:
    columns = []
    for title in _usual_titles(role):
        columns += sheet.columns(title)

    return columns


def _role_named(name: str) -> Role:
    known = [role.value for role in Role]
    if fold(name) not in known:
        raise InputError(Argument("columns"), f": {unknown('column', name, known)}")

    return Role(fold(name))


def _named_columns(sheet: Sheet, title: str) -> list[int]:
    columns = sheet.columns(title)
    if not columns:
        raise InputError(f"{sheet.name}, header: {unknown('column', title, sheet.titles)}")

    return columns


def _warn_of_slip(sheet: Sheet, role: Role) -> None:
    close = get_close_matches(role.value, sheet.headers, n=1, cutoff=_SLIP_SIMILARITY)
    if not close:
        return

    warning = InputWarning(
        f"{sheet.name}: ignoring the column {close[0]!r}; to use it, give ",
        Argument("columns", {role.value: close[0]}),
    )
    warnings.warn(warning, stacklevel=1)
