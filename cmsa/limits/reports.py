"""What a run is told, and what it tells. Light to import: no compiled code."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

# A counted run's wall deadline only catches a hang, so it leaves room for a slow and busy machine.
_GRACE_SECONDS = 120
_MOST_SECONDS_PER_UNIT = 30


@dataclass(frozen=True)
class Limits:
    """What a run may use.

    Attributes:
        seconds: On the wall clock.
        iterations: Of CMSA, or None for any number.
        threads: Constructions at once.
        work: Units of counted work. Where it is given, a solver reads the work clock alone, and
            only the supervisor reads `seconds`.
    """

    seconds: float
    iterations: int | None = None
    threads: int = 1
    work: float | None = None

    @classmethod
    def of_work(cls, work: float, iterations: int | None = None, threads: int = 1) -> Self:
        seconds = _GRACE_SECONDS + _MOST_SECONDS_PER_UNIT * work
        return cls(seconds, iterations, threads, work)


@dataclass(frozen=True, eq=False)
class Report:
    """A run's state, sent whenever it changes.

    Attributes:
        seconds: On the wall, whichever clock limits the run.
        value: Of the best release so far.
        bound: No release is worth more. None where no bound is known.
        iterations: Those that have ended.
        built: The best release's requirements as packed bits, or None where they are those of
            the last report.
        work: The units spent, where work limits the run.
    """

    seconds: float
    value: int
    bound: int | None
    iterations: int
    built: NDArray[np.uint8] | None
    work: float | None = None
