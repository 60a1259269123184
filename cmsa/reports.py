"""What a run is told, and what it tells. Light to import: no compiled code."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Limits:
    seconds: float
    iterations: int | None = None
    threads: int = 1


@dataclass(frozen=True, eq=False)
class Report:
    """A run's state, sent whenever it changes."""

    seconds: float
    value: int
    bound: int | None
    iterations: int
    built: NDArray[np.uint8] | None  # packed bits; None where the solution is that of the last report
