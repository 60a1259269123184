"""The columns in which trackers and people record progress, and what their words mean."""

import re
from enum import Enum, auto

from instances.formats.backlog.roles import squeezed, title_key, vocabulary


class Status(Enum):
    OPEN = auto()
    FINISHED = auto()
    ABANDONED = auto()
    UNKNOWN = auto()


class Kind(Enum):
    """How a column records progress."""

    STATE = auto()  # a step of the workflow
    RESOLUTION = auto()  # how an item was closed
    REASON = auto()  # why it is in its state, which need not be a closed one
    FINISHED_MARK = auto()  # a tick or a date
    ABANDONED_MARK = auto()


_TITLES = {
    Kind.STATE: vocabulary("status, state, status category, issue status, workflow state"),
    Kind.RESOLUTION: vocabulary("resolution"),
    Kind.REASON: vocabulary("reason, resolved reason, state reason"),
    Kind.FINISHED_MARK: vocabulary("done, is done, completed, finished, shipped, erledigt"),
    Kind.ABANDONED_MARK: vocabulary("canceled, cancelled"),
}

# Within a longer title, as in "Completed At". "Abandoned" holds "done", so it is tried first.
_MARK_WORDS = {
    Kind.ABANDONED_MARK: "cancel|abandon|dropped|rejected|wontdo|wontfix|descoped",
    Kind.FINISHED_MARK: (
        "done|complet|resolved|resolutiondate|finished|closed|shipped|released(?!ate)|delivered"
        "|deployed|implemented|progress|erledigt"
    ),
}
_NOT_NEGATED = "(?<!not)(?<!un)(?<!in)"

_OPEN = vocabulary(
    "open, new, to do, backlog, icebox, idea, draft, triage, proposed, approved, committed, "
    "planned, ready, selected, selected for development, ready for dev, ready for development, "
    "not started, unstarted, not done, incomplete, started, active, doing, in progress, wip, "
    "ongoing, design, development, in development, review, in review, code review, under review, "
    "test, testing, in test, in testing, qa, in qa, ready for qa, blocked, waiting, pending, "
    "on hold, paused, later, next, now, deferred, postponed, reopened, unresolved, "
    "offen, neu, zu erledigen, in arbeit, pendiente, por hacer, en curso"
)
_FINISHED = vocabulary(
    "done, closed, resolved, fixed, complete, completed, finished, implemented, built, merged, "
    "delivered, deployed, released, shipped, launched, live, in production, "
    "erledigt, fertig, geschlossen, abgeschlossen, hecho, terminado, finalizado, cerrado, terminé"
)
_ABANDONED = vocabulary(
    "won't do, will not do, won't fix, will not fix, won't implement, won't have, not doing, "
    "not planned, not needed, canceled, cancelled, abandoned, dropped, discarded, withdrawn, "
    "rejected, declined, removed, deleted, cut, descoped, out of scope, obsolete, superseded, "
    "invalid, duplicate, duplicated, cannot reproduce, can't reproduce, not a bug, not a problem, "
    "as designed, works as designed, abgebrochen, abgelehnt, verworfen, cancelado, annulé"
)

# As a state these are still to do. As a resolution they say that an item was closed unbuilt.
_CLOSED_UNBUILT = _ABANDONED | vocabulary("incomplete, later, deferred, postponed")
_UNRESOLVED = vocabulary("unresolved, none")

_TICKS = {"x", "y", "yes", "true", "1", "100", "100%", "100 %", "ja", "wahr", "✓", "✔", "✅", "☑"}
_NO_TICK = re.compile(r"n|no|false|nein|falsch|0|☐|\d\d? ?%")
_DATE = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}|[a-z]{3} \d\d?,? \d{4}|\d [a-z]{3,9} \d{4}")
_BLANKS = {"", "-", "\u2013", "\u2014", "n/a"}

# As in "Closed - Won't Do" and "Done (released)".
_PART_SEPARATOR = re.compile(r"[:/(,]| [-\u2013] ")


def kind_of(title: str) -> Kind | None:
    key = title_key(title)
    return next((kind for kind, titles in _TITLES.items() if key in titles), None)


def likely_kind(title: str) -> Kind:
    """How to read a column of any title, if it does record progress."""
    if kind := kind_of(title):
        return kind

    for kind, words in _MARK_WORDS.items():
        if re.search(f"{_NOT_NEGATED}(?:{words})", title_key(title)):
            return kind

    return Kind.STATE


def status_in(cell: str, kind: Kind) -> Status | None:
    """What one cell says of its item; None if it says nothing."""
    text = cell.casefold()
    if text in _BLANKS:
        return None

    match kind:
        case Kind.STATE:
            return _state(text)
        case Kind.RESOLUTION:
            return _resolution(text)
        case Kind.REASON:
            return Status.ABANDONED if squeezed(text) in _CLOSED_UNBUILT else None
        case Kind.FINISHED_MARK:
            return _mark(text, Status.FINISHED)
        case Kind.ABANDONED_MARK:
            return _mark(text, Status.ABANDONED)


def _state(text: str) -> Status:
    whole = _phrase(text)
    if whole is not Status.UNKNOWN:
        return whole

    parts = {_phrase(part) for part in _PART_SEPARATOR.split(text)}
    if parts == {Status.FINISHED, Status.ABANDONED}:
        return Status.ABANDONED

    return parts.pop() if len(parts) == 1 else Status.UNKNOWN


def _phrase(text: str) -> Status:
    # Boards number their steps to keep them in order: "4. Done".
    key = squeezed(re.sub(r"^\d+[.)] ", "", text))

    if key in _OPEN:
        return Status.OPEN
    if key in _FINISHED:
        return Status.FINISHED
    if key in _ABANDONED:
        return Status.ABANDONED

    return Status.UNKNOWN


def _resolution(text: str) -> Status | None:
    if squeezed(text) in _UNRESOLVED:
        return None
    if squeezed(text) in _CLOSED_UNBUILT:
        return Status.ABANDONED

    return _state(text)


def _mark(text: str, marked: Status) -> Status | None:
    # An emoji may end in a character that only chooses its style.
    if text.rstrip("\ufe0f") in _TICKS or _DATE.search(text):
        return marked
    if _NO_TICK.fullmatch(text):
        return None

    return _state(text)
