"""The clocks that a run can be limited by. Each starts when it is made."""

import time
from typing import Protocol

from cmsa.limits.work import TICKS_PER_UNIT, ticks_so_far


class Clock(Protocol):
    @property
    def elapsed(self) -> float:
        """Seconds, or units of work."""


class WallClock:
    def __init__(self) -> None:
        self._started = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started


class WorkClock:
    """Moves only when a kernel charges the thread that made it."""

    def __init__(self) -> None:
        self._started = ticks_so_far()

    @property
    def elapsed(self) -> float:
        return (ticks_so_far() - self._started) / TICKS_PER_UNIT
