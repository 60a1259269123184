"""Which of a backlog's columns play which role."""

from instances.files.decimals import is_number
from instances.files.errors import Argument, InputError, unknown
from instances.files.headers import fold
from instances.files.sheets import Sheet
from instances.formats.backlog.options import BacklogOptions
from instances.formats.backlog.roles import (
    FIRST_CHOICES,
    LINK_ROLES,
    MIRRORED,
    SECOND_CHOICES,
    Columns,
    Role,
    jira_link,
    link_role,
    title_key,
)
from instances.formats.backlog.status_words import Kind, kind_of

# In place of a title, this says that a role has no column.
NO_COLUMN = "none"


def check_choices(name: str, options: BacklogOptions) -> None:
    """Refuse a choice of column that no file could meet."""
    for role_name, title in options.columns.items():
        role = _role_named(role_name)
        if not title.strip():
            cause = f"{name}: the title given for {role.value!r} is empty; name a column with "
            raise InputError(cause, Argument("columns", {role.value: "NAME"}))


def landmarks(options: BacklogOptions) -> list[str]:
    """The titles by which a backlog's header is known."""
    titles = []
    for role in (Role.ID, Role.COST):
        titles += FIRST_CHOICES[role] + SECOND_CHOICES[role]

    chosen = [title for title in options.columns.values() if fold(title) not in ("", NO_COLUMN)]
    return titles + chosen


def named_columns(sheet: Sheet, options: BacklogOptions) -> Columns:
    """The columns that the user named, for just the roles that they named."""
    return {
        _role_named(role_name): _columns_titled(sheet, titles)
        for role_name, titles in options.columns.items()
    }


def find_columns(sheet: Sheet, named: Columns, options: BacklogOptions) -> Columns:
    """The columns that the user named, and those with a usual title."""
    columns = _link_columns(sheet, named)
    columns[Role.STATUS] = _status_columns(sheet, named)

    for role in FIRST_CHOICES:
        if role in named:
            columns[role] = named[role]
        else:
            columns[role] = _usual_columns(sheet, role, named, options)

    if not columns[Role.ID]:
        raise missing_column(sheet.name, Role.ID)
    if not columns[Role.COST] and options.default_cost is None:
        raise missing_column(sheet.name, Role.COST)

    return columns


def missing_column(name: str, role: Role, *also_advised: Role) -> InputError:
    advice = {advised.value: "NAME" for advised in (role, *also_advised)}

    return InputError(
        f"{name}, header: has no column {role.value!r}; name yours with ",
        Argument("columns", advice),
    )


def _role_named(name: str) -> Role:
    known = [role.value for role in Role]
    if fold(name) not in known:
        raise InputError(Argument("columns"), f": {unknown('column', name, known)}")

    return Role(fold(name))


def _columns_titled(sheet: Sheet, titles: str) -> list[int]:
    """The columns of one title, or of several that are parted by commas."""
    if columns := sheet.columns(titles):
        return columns
    if fold(titles) == NO_COLUMN:
        return []

    for title in map(str.strip, titles.split(",")):
        if not title or not sheet.columns(title):
            raise InputError(f"{sheet.name}, header: {unknown('column', title, sheet.titles)}")

        columns += sheet.columns(title)

    return columns


def _unnamed(sheet: Sheet, named: Columns) -> list[tuple[int, str]]:
    """Each column that the user gave no role, with its title."""
    taken = set().union(*named.values())
    return [(column, title) for column, title in enumerate(sheet.titles) if column not in taken]


def _usual_columns(sheet: Sheet, role: Role, named: Columns, options: BacklogOptions) -> list[int]:
    first_choices = []
    for title in FIRST_CHOICES[role]:
        first_choices += sheet.columns(title)

    if first_choices:
        return first_choices

    # Values from two sources may be in different units, so adding them is the user's decision.
    if role is Role.VALUE and options.customers is not None:
        return []

    keys = {title_key(title) for title in SECOND_CHOICES[role]}
    columns = [column for column, title in _unnamed(sheet, named) if title_key(title) in keys]

    # Sizes such as S, M and L do not stand in the way of a default cost.
    if role is Role.COST and options.default_cost is not None:
        return [column for column in columns if _has_number(sheet, column)]

    return columns


def _has_number(sheet: Sheet, column: int) -> bool:
    return any(is_number(cells[column]) for cells in sheet.rows)


def _link_columns(sheet: Sheet, named: Columns) -> Columns:
    """A named column takes the place of the one with our own title, and joins all others."""
    columns = {role: list(named.get(role, [])) for role in LINK_ROLES}

    for column, title in _unnamed(sheet, named):
        role = _role_by_other_end(sheet, title, named) or link_role(title)
        if role is None:
            continue

        is_turned_off = named.get(role) == []
        is_replaced = role in named and fold(title) == role.value
        if not is_turned_off and not is_replaced:
            columns[role].append(column)

    return columns


def _role_by_other_end(sheet: Sheet, title: str, named: Columns) -> Role | None:
    """Jira lists each link at both its ends. Naming one of the columns settles the other."""
    link = jira_link(title)
    if link is None:
        return None

    other_end = link._replace(is_outward=not link.is_outward)
    for role in LINK_ROLES:
        if any(jira_link(sheet.titles[column]) == other_end for column in named.get(role, [])):
            return MIRRORED[role]

    return None


def _status_columns(sheet: Sheet, named: Columns) -> list[int]:
    """A named column takes the place of the usual ones, but a resolution still qualifies it."""
    if named.get(Role.STATUS) == []:
        return []

    kinds = {Kind.RESOLUTION, Kind.REASON} if Role.STATUS in named else set(Kind)
    usual = [column for column, title in _unnamed(sheet, named) if kind_of(title) in kinds]
    return named.get(Role.STATUS, []) + usual
