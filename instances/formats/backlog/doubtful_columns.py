"""Warnings about columns that we do not use though they may matter, or whose sense we assume."""

import re
import warnings
from difflib import get_close_matches
from functools import cache

from instances.files.errors import Argument, InputWarning, MessagePart
from instances.files.headers import fold
from instances.files.sheets import Sheet
from instances.formats.backlog.ids import Ids
from instances.formats.backlog.roles import (
    LINK_ROLES,
    MIRRORED,
    SECOND_CHOICES,
    Columns,
    Role,
    jira_link,
    link_role,
    title_key,
    vocabulary,
)
from instances.formats.backlog.tallies import may_be_tally

# A title this similar to one of these roles is taken for a slip.
_ROLES_CHECKED_FOR_SLIPS = (Role.VALUE, Role.REQUIRES, Role.EXCLUDES)
_SLIP_SIMILARITY = 0.8

_LINK_TITLE = re.compile(
    r"depend|block|prereq|requires|required|needs|predecess|success?or|after|before|conflict"
    r"|exclu|link|parent|child|epic|relate|duplicate|clone|abhängig|voraussetz"
    r"|upstream|downstream|preced|wait"
)
_MEASURE_TITLE = re.compile(
    r"\b(prio|priority|rank|order|votes?|score|points?|size|effort|estimate|cost|value|risk"
    r"|severity|impact|reach|confidence|complexity|weight|sprint|iteration|cycle|release|version"
    r"|phase|level|tier|grade|class|hours|days|weeks?|month|quarter|count|number|rev|team)\b"
)

# A cell such as 3 or B may be a rating, though it matches an id.
_RATING = re.compile(r"\d{1,3}|[A-Za-z]")

# What could be an id within other text, as in "T-1/T-3" or "after 4.".
_WORD = re.compile(r"[\w-]+")

# Each Jira site words its own link types, and these names do not show a direction.
_UNDIRECTED_LINK_TYPES = vocabulary("dependency, dependencies, dependent, required, predecessor")

_QUOTED_CELL = 40


def without_false_links(sheet: Sheet, columns: Columns, named: Columns, ids: Ids) -> Columns:
    """Give up a column such as "Needs" if it holds words, flags or counts, and not ids."""
    kept = dict(columns)

    for role in LINK_ROLES:
        kept[role] = []
        for column in columns[role]:
            is_certain = column in named.get(role, []) or _has_certain_title(sheet, column)
            if is_certain or not (
                _is_prose(sheet, column, ids) or may_be_tally(sheet, column, ids)
            ):
                kept[role].append(column)

    return kept


def warn_of_doubtful_columns(sheet: Sheet, columns: Columns, named: Columns, ids: Ids) -> None:
    used = set().union(*columns.values())

    # By title, since Jira repeats one for each link.
    complaints: dict[str, list[MessagePart]] = {}
    for column, title in enumerate(sheet.titles):
        if column in used or title in complaints:
            continue

        if complaint := _complaint(sheet, column, columns, named, ids):
            complaints[title] = complaint

    for complaint in complaints.values():
        _warn(sheet, *complaint)

    _warn_of_assumed_directions(sheet, columns, named)


def _has_certain_title(sheet: Sheet, column: int) -> bool:
    title = sheet.titles[column]
    return fold(title) in LINK_ROLES or jira_link(title) is not None


def _is_prose(sheet: Sheet, column: int, ids: Ids) -> bool:
    lists = _lists_in(sheet, column, ids).values()
    return bool(lists) and not any(_is_list_of_ids(names, ids) for names in lists)


def _is_list_of_ids(names: list[str], ids: Ids) -> bool:
    """Some are ids of this file. Any others have a digit, as the ids of another file would."""
    others = [name for name in names if ids.row_of(name) is None]
    return len(others) < len(names) and all(re.search(r"\d", name) for name in others)


def _lists_in(sheet: Sheet, column: int, ids: Ids) -> dict[int, list[str]]:
    """The names in each row that has any."""
    linked = cache(ids.linked)  # most columns repeat a few texts

    lists = {}
    for row, cells in enumerate(sheet.rows):
        if names := linked(cells[column]):
            lists[row] = names

    return lists


def _complaint(
    sheet: Sheet, column: int, columns: Columns, named: Columns, ids: Ids
) -> list[MessagePart]:
    """What to say of a column that is not used. Of most there is nothing to say."""
    title = sheet.titles[column]
    lists = _lists_in(sheet, column, ids)
    if not lists:
        return []

    ignoring = f"ignoring the column {title!r}"
    usual_role = link_role(title)

    if usual_role is not None and _is_prose(sheet, column, ids):
        row = next(iter(lists))
        cell = sheet.rows[row][column][:_QUOTED_CELL]
        return [f"{ignoring}: {cell!r} on {sheet.line_name(row)} is no list of this file's ids"]

    if usual_role is not None and may_be_tally(sheet, column, ids):
        advice = _advice(sheet, title, usual_role, columns, named)
        return [f"{ignoring}, which may hold flags or counts; if they are ids, give ", advice]

    role = usual_role or _nearly_named_role(title, columns, named)
    if role is not None:
        return [f"{ignoring}; to use it, give ", _advice(sheet, title, role, columns, named)]

    if not _holds_links(title, lists, ids, len(sheet.rows)):
        return []
    if not title:
        return [f"ignoring column {column + 1}, which holds ids; to use it, give it a title"]

    advice = _advice(sheet, title, Role.REQUIRES, columns, named)
    return [f"{ignoring}, which holds ids; if they are prerequisites, give ", advice]


def _nearly_named_role(title: str, columns: Columns, named: Columns) -> Role | None:
    """A role without a column, whose title this one nearly is."""
    vacant = [role for role in _ROLES_CHECKED_FOR_SLIPS if not columns[role] and role not in named]

    value_keys = map(title_key, SECOND_CHOICES[Role.VALUE])
    if Role.VALUE in vacant and title_key(title) in value_keys:
        return Role.VALUE

    close = get_close_matches(fold(title), vacant, n=1, cutoff=_SLIP_SIMILARITY)
    return Role(close[0]) if close else None


def _holds_links(title: str, lists: dict[int, list[str]], ids: Ids, row_count: int) -> bool:
    if jira_link(title) is not None:
        return True

    if _LINK_TITLE.search(fold(title)):
        return any(_mentions_an_id(name, ids) for names in lists.values() for name in names)

    links = [names for row, names in lists.items() if _are_other_ids(row, names, ids)]
    could_be_ratings = all(len(names) == 1 and _RATING.fullmatch(names[0]) for names in links)

    if not could_be_ratings:
        # A number may match an id by chance, but a key such as T-1 does not.
        has_keys = any(_is_key(name, ids) for names in links for name in names)
        return has_keys or 2 * len(links) >= len(lists)

    if _MEASURE_TITLE.search(fold(title).replace("_", " ")):
        return False

    # A rating is given to every row, but some item always needs no other.
    return len(links) == len(lists) < row_count


def _mentions_an_id(text: str, ids: Ids) -> bool:
    return any(ids.row_of(name) is not None for name in (text, *_WORD.findall(text)))


def _is_key(name: str, ids: Ids) -> bool:
    return len(name) > 1 and not name.isdigit() and ids.row_of(name) is not None


def _are_other_ids(row: int, names: list[str], ids: Ids) -> bool:
    return _is_list_of_ids(names, ids) and all(ids.row_of(name) != row for name in names)


def _advice(sheet: Sheet, title: str, role: Role, columns: Columns, named: Columns) -> Argument:
    """The choice that adds a column to a role, and loses none of those that it has."""
    titles = [
        sheet.titles[column]
        for column in columns[role]
        if column in named.get(role, []) or sheet.headers[column] == role.value
    ]
    distinct = dict.fromkeys([*titles, title])
    return Argument("columns", {role.value: ",".join(distinct)})


def _warn_of_assumed_directions(sheet: Sheet, columns: Columns, named: Columns) -> None:
    named_links = [jira_link(sheet.titles[column]) for column in set().union(*named.values())]
    settled = {link.link_type for link in named_links if link is not None}

    for role, meaning in ((Role.REQUIRES, "needs"), (Role.BLOCKS, "is needed by")):
        for column in columns[role]:
            title = sheet.titles[column]
            link = jira_link(title)
            if link is None or link.link_type not in _UNDIRECTED_LINK_TYPES - settled:
                continue

            if any(cells[column] for cells in sheet.rows):
                settled.add(link.link_type)
                _warn(
                    sheet,
                    f"assuming that an issue {meaning} those in its {title!r}; ",
                    "if it is the other way round, give ",
                    _advice(sheet, title, MIRRORED[role], columns, named),
                )


def _warn(sheet: Sheet, *parts: MessagePart) -> None:
    warnings.warn(InputWarning(f"{sheet.name}: ", *parts), stacklevel=1)
