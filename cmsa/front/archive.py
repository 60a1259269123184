"""The non-dominated releases found so far. Light to import: the supervisor's side keeps a copy."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from instances.model import Instance

_MAX_IDS, _MIN_POINTS = (
    40_000_000,
    1000,
)  # a large instance's whole front would take gigabytes to write out


@dataclass(frozen=True, eq=False)
class Entry:
    cost: int
    value: int
    built: NDArray[np.uint8]  # packed bits


@dataclass(frozen=True)
class FrontReport:
    """What a search for the front has added since its last report, and where its bound stands."""

    seconds: float
    entries: list[Entry]
    bound_area: float
    is_complete: bool


class Archive:
    """Entries by rising cost. Past a number of them, only the best in each equal step of cost is kept."""

    def __init__(self, instance: Instance) -> None:
        self.entries: list[Entry] = []
        self.step = 1
        self._most = max(_MIN_POINTS, _MAX_IDS // (instance.n + instance.m + 1))
        self._coarse_step = instance.total_cost // self._most + 1

    def best_within(self, budget: int) -> Entry:
        return self.entries[bisect_right(self.entries, budget, key=lambda entry: entry.cost) - 1]

    def end_of_step(self, cost: int) -> int:
        return -(-cost // self.step) * self.step

    def would_keep(self, cost: int, value: int) -> bool:
        if not self.entries:
            return True
        rival = self.best_within(self.end_of_step(cost))
        return (value, -cost) > (rival.value, -rival.cost)

    def add(self, entry: Entry) -> None:
        if not self.would_keep(entry.cost, entry.value):
            return
        first = bisect_left(
            self.entries, self.end_of_step(entry.cost) - self.step + 1, key=lambda other: other.cost
        )
        self.entries[
            first : bisect_right(self.entries, entry.value, key=lambda other: other.value)
        ] = [entry]
        if len(self.entries) > self._most and self.step < self._coarse_step:
            self.step = self._coarse_step
            self.entries = list(
                {self.end_of_step(kept.cost): kept for kept in self.entries}.values()
            )
