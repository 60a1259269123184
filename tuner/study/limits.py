"""What ends a run: seconds on the wall, or units of counted work."""

from dataclasses import dataclass
from enum import StrEnum

from instances.files.errors import Argument, InputError
from instances.files.tables import Table

DEFAULT_SECONDS = 60.0
_MAX_AMOUNT = 10**7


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
        if not 0 < self.amount <= _MAX_AMOUNT:
            unit = "units" if self.is_counted else "seconds"
            raise InputError(
                f"the {self.clock} limit must be above 0 and at most {_MAX_AMOUNT:,} {unit}, "
                f"not {self.amount}"
            )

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


def limit_of(
    time: float | None, work: float | None, default_seconds: float = DEFAULT_SECONDS
) -> Limit:
    """The limit that a caller's `time` and `work` stand for. At most one may be given."""
    if time is not None and work is not None:
        raise InputError("give ", Argument("time"), " or ", Argument("work"), ", not both")

    if work is not None:
        return Limit(work, Clock.WORK)

    return Limit(default_seconds if time is None else time)


def clock_of(table: Table) -> Clock | None:
    """The clock for which a study's table gives a limit, if any."""
    given = [clock for clock in Clock if clock in table]
    if len(given) > 1:
        raise table.error("give time or work, not both")

    return given[0] if given else None


def missing_limit(table: Table) -> InputError:
    """The complaint about a table that needs a limit and has none."""
    return table.error("the key 'time' is missing; give it, or 'work' in its place")
