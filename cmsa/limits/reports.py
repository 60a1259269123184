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
    """`seconds` is on the wall. Given `work`, a solver reads the work clock alone, and only the supervisor the wall."""

    seconds: float
    iterations: int | None = None
    threads: int = 1
    work: float | None = None

    @classmethod
    def of_work(cls, work: float, iterations: int | None = None, threads: int = 1) -> Self:
        return cls(_GRACE_SECONDS + _MOST_SECONDS_PER_UNIT * work, iterations, threads, work)


@dataclass(frozen=True, eq=False)
class Report:
    """A run's state, sent whenever it changes."""

    seconds: float  # on the wall, whichever clock limits the run
    value: int
    bound: int | None
    iterations: int
    built: (
        NDArray[np.uint8] | None
    )  # packed bits; None where the solution is that of the last report
    work: float | None = None  # the units spent, where work limits the run
