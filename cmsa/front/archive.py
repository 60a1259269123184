"""The non-dominated releases found so far. Light to import: the supervisor's side keeps a copy."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from instances.model import Instance

# A large instance's whole front would take gigabytes to write out.
_MAX_IDS = 40_000_000  # of requirements and customers, over all the points
_MIN_POINTS = 1000

_COST = attrgetter("cost")
_VALUE = attrgetter("value")


@dataclass(frozen=True, eq=False)
class Entry:
    """A point of the front, in the instance's units."""

    cost: int
    value: int
    built: NDArray[np.uint8]  # packed bits


@dataclass(frozen=True)
class FrontReport:
    """What a search for the front has added since its last report, and where its bound stands."""

    seconds: float
    entries: list[Entry]
    bound_area: float  # no front has a larger hypervolume
    is_complete: bool


class Archive:
    """A Pareto archive. Past a number of entries, it keeps only the best in each step of cost.

    Attributes:
        entries: By rising cost, and so by rising value.
        step: The width of a step of cost: 1 until the archive is full.
    """

    def __init__(self, instance: Instance) -> None:
        self.entries: list[Entry] = []
        self.step = 1

        ids_per_point = instance.n + instance.m + 1
        self._capacity = max(_MIN_POINTS, _MAX_IDS // ids_per_point)
        self._coarse_step = instance.total_cost // self._capacity + 1

    def best_within(self, budget: int) -> Entry:
        affordable_count = bisect_right(self.entries, budget, key=_COST)
        return self.entries[affordable_count - 1]

    def end_of_step(self, cost: int) -> int:
        """The cost, rounded up to a multiple of the step."""
        return (cost + self.step - 1) // self.step * self.step

    def would_keep(self, cost: int, value: int) -> bool:
        """Whether such a release beats all that cost no more than the end of its step."""
        if not self.entries:
            return True

        rival = self.best_within(self.end_of_step(cost))
        if value == rival.value:
            return cost < rival.cost

        return value > rival.value

    def add(self, entry: Entry) -> None:
        """Keep the entry if it is good enough, in place of those that it beats."""
        if not self.would_keep(entry.cost, entry.value):
            return

        start_of_step = self.end_of_step(entry.cost) - self.step + 1
        first_beaten = bisect_left(self.entries, start_of_step, key=_COST)
        first_better = bisect_right(self.entries, entry.value, key=_VALUE)
        self.entries[first_beaten:first_better] = [entry]

        if len(self.entries) > self._capacity and self.step < self._coarse_step:
            self._coarsen()

    def _coarsen(self) -> None:
        self.step = self._coarse_step

        # The last entry of each step is its best.
        best_in_step = {self.end_of_step(entry.cost): entry for entry in self.entries}
        self.entries = list(best_in_step.values())
