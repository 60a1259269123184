"""What ends a run of one of our methods: seconds on the wall, or units of counted work."""

from dataclasses import dataclass
from enum import StrEnum

from cmsa.reports import Limits
from instances.errors import InputError
from tuner.study.tables import Table

DEFAULT_SECONDS = 60.0
MAX_SECONDS = 10**7
MAX_WORK = 10**7


class Clock(StrEnum):
    """Each value is also the name of the limit's flag, keyword and study key."""

    TIME = "time"
    WORK = "work"


@dataclass(frozen=True)
class Limit:
    """An amount on one clock. Estimates and the selector take a unit of work as a second."""

    amount: float
    clock: Clock = Clock.TIME

    def __post_init__(self) -> None:
        if self.is_counted and not 0 < self.amount <= MAX_WORK:
            raise InputError(f"the work limit must be above 0 and at most {MAX_WORK:,} units, not {self.amount}")

        if not self.is_counted:
            check_time(self.amount)

        # Stored runs are keyed by the amount as JSON, in which 1 and 1.0 differ.
        object.__setattr__(self, "amount", float(self.amount))

    def __str__(self) -> str:
        if not self.is_counted:
            return f"{self.amount:g} s"

        units = "unit" if self.amount == 1 else "units"
        return f"{self.amount:g} {units} of work"

    @property
    def is_counted(self) -> bool:
        return self.clock is Clock.WORK

    @property
    def time(self) -> float | None:
        return None if self.is_counted else self.amount

    @property
    def work(self) -> float | None:
        return self.amount if self.is_counted else None

    def for_solver(self, iterations: int | None = None, threads: int = 1) -> Limits:
        """All that a solver and its supervisor are told."""
        if self.is_counted:
            return Limits.of_work(self.amount, iterations, threads)

        return Limits(self.amount, iterations, threads)


def limit_of(time: float | None, work: float | None, default_seconds: float = DEFAULT_SECONDS) -> Limit:
    """The limit that a caller's `time` and `work` stand for.

    Args:
        time: Seconds, or None.
        work: Units of work, or None.
        default_seconds: The time limit where neither is given.

    Raises:
        InputError: If both are given, or the given one is out of range.
    """
    if time is not None and work is not None:
        raise InputError("give time or work, not both")

    if work is not None:
        return Limit(work, Clock.WORK)

    return Limit(default_seconds if time is None else time)


def clock_of(table: Table) -> Clock | None:
    """The clock for which a study's table gives a limit, if any.

    Raises:
        InputError: If it gives one for both.
    """
    given = [clock for clock in Clock if clock in table.content]
    if len(given) > 1:
        raise table.error("give time or work, not both")

    return given[0] if given else None


def missing_limit(table: Table) -> InputError:
    """The complaint about a table that needs a limit and has none."""
    return table.error("the key 'time' is missing; give it, or 'work' in its place")


def check_time(seconds: float) -> float:
    """The time limit as a float.

    Raises:
        InputError: If it is out of range.
    """
    if not 0 < seconds <= MAX_SECONDS:
        raise InputError(f"the time limit must be above 0 and at most {MAX_SECONDS:,} seconds, not {seconds}")

    return float(seconds)
