"""What a backlog's columns can hold, and the titles that trackers and people give them."""

import re
import unicodedata
from enum import StrEnum
from typing import NamedTuple

from instances.files.headers import fold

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
    STATUS = "status"


# A role may have no column, or several: Jira repeats a title for each link.
Columns = dict[Role, list[int]]

# Each kind of link, and what it is from its other end.
MIRRORED = {
    Role.REQUIRES: Role.BLOCKS,
    Role.BLOCKS: Role.REQUIRES,
    Role.WITH: Role.WITH,
    Role.EXCLUDES: Role.EXCLUDES,
}
LINK_ROLES = tuple(MIRRORED)

FIRST_CHOICES = {
    Role.ID: ["id", JIRA_KEY],
    Role.TITLE: ["title", "summary"],
    Role.COST: ["cost", "custom field (story points)", "custom field (story point estimate)"],
    Role.VALUE: ["value"],
}

# These count only where a file has no first choice.
SECOND_CHOICES = {
    Role.ID: ["work item id"],
    # Azure DevOps gives each level of a tree its own column of titles.
    Role.TITLE: ["name", "title 1", "title 2", "title 3", "title 4", "title 5"],
    Role.COST: ["story points", "story point estimate", "effort", "estimate"],
    Role.VALUE: ["business value"],
}

_LINK_TITLES = {
    Role.REQUIRES: (
        "requires, depends, depends on, depends upon, dependent on, dependency, dependencies, "
        "deps, prerequisite, prerequisites, prereq, prereqs, blocked by, is blocked by, blocker, "
        "blockers, needs, predecessor, predecessors, waiting on, waiting for"
    ),
    Role.BLOCKS: (
        "blocks, blocking, is blocking, successor, successors, dependents, required by, "
        "is required by, needed by, prerequisite for, prerequisite of, enables"
    ),
    Role.WITH: "with, together, together with, goes with, bundled with, ships with",
    Role.EXCLUDES: (
        "excludes, exclusions, conflict, conflicts, conflicts with, incompatible with, "
        "mutually exclusive, mutually exclusive with, not with"
    ),
}

# What the outward column of each of Jira's link types holds. The inward one mirrors it.
_OUTWARD_LINK_TYPES = {
    Role.REQUIRES: (
        "depend, depends, depends on, dependency, dependencies, dependent, require, requires, "
        "required"
    ),
    Role.BLOCKS: (
        "blocks, blocker, blocking, predecessor, gantt end to start, gantt finish to start, "
        "end to start, finish to start, finish-to-start link (wbsgantt)"
    ),
    Role.EXCLUDES: "excludes, conflict, conflicts",
}

_CUSTOM_FIELD = re.compile(r"custom field ?\((.+)\)")
_JIRA_LINK = re.compile(r"(in|out)ward ?(?:issue|work item) ?link ?\((.+)\)(?:\.\d+)?")
_NO_LETTER_OR_DIGIT = re.compile(r"[\W_]+")

# As in "Depends on (IDs)" and "Predecessor 2".
_LINK_SUFFIX = re.compile(r"(ids?)?\d*$")


class JiraLink(NamedTuple):
    """One of the two columns of a link type."""

    link_type: str  # squeezed
    is_outward: bool


def squeezed(text: str) -> str:
    """Only the letters and digits, in lower case: "Depends-On:" is "dependson"."""
    return _NO_LETTER_OR_DIGIT.sub("", text.casefold())


def vocabulary(phrases: str) -> frozenset[str]:
    """Phrases that are parted by commas, each squeezed."""
    return frozenset(squeezed(phrase) for phrase in phrases.split(","))


def title_key(title: str) -> str:
    """A title as it is looked up: squeezed, and without Jira's "Custom field"."""
    custom = _CUSTOM_FIELD.fullmatch(_plain(title))
    return squeezed(custom[1] if custom else title)


def jira_link(title: str) -> JiraLink | None:
    match = _JIRA_LINK.fullmatch(_plain(title))
    if match is None:
        return None

    return JiraLink(squeezed(match[2]), is_outward=match[1] == "out")


def link_role(title: str) -> Role | None:
    """The kind of link that a column of this title usually holds."""
    link = jira_link(title)
    if link is None:
        return _role_of(_LINK_SUFFIX.sub("", title_key(title)), _LINK_TITLES)

    outward_role = _role_of(link.link_type, _OUTWARD_LINK_TYPES)
    if outward_role is None or link.is_outward:
        return outward_role

    return MIRRORED[outward_role]


def _plain(title: str) -> str:
    """Folded, with the wide brackets of East Asian keyboards as ordinary ones."""
    return fold(unicodedata.normalize("NFKC", title))


def _role_of(key: str, phrases_by_role: dict[Role, str]) -> Role | None:
    for role, phrases in phrases_by_role.items():
        if key in vocabulary(phrases):
            return role

    return None
