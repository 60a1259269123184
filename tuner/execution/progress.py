"""What a study will take, and how far it has come."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Plan:
    """What a study takes at most, from its start."""

    runs: int
    seconds: float | None  # None where runs have no limit
    work: float | None = None  # of a counted study, whose `seconds` are an estimate: one a unit
    hours: float | None = None  # on the wall, where the study ends by then whatever is left


@dataclass(frozen=True)
class StudyProgress:
    done: int
    total: int
    activity: str
    seconds_left: float | None  # None until this call has made a run


OnProgress = Callable[[StudyProgress], None] | None
