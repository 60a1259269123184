"""Construct, Merge, Solve & Adapt (Blum, Pinacho, López-Ibáñez and Lozano, 2016), for any problem."""

from collections.abc import Callable, Iterable
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Components = NDArray[np.bool_]


class Strategy(Protocol):
    component_count: int

    def construct(self, count: int) -> Iterable[Components]:
        """The components of `count` new solutions."""

    def solve(self, pool: Components) -> Components:
        """The components of the best solution found within the pool."""

    def observe(self) -> None:
        """Learn from the iteration that has just ended."""


class Pool:
    def __init__(self, component_count: int) -> None:
        self.members = np.zeros(component_count, dtype=np.bool_)
        self.ages = np.zeros(component_count, dtype=np.int64)

    def merge(self, components: Components) -> None:
        self.ages[components & ~self.members] = 0
        self.members |= components

    def adapt(self, used: Components, age_max: int) -> None:
        self.merge(used)
        self.ages = np.where(used, 0, self.ages + 1)
        self.members &= self.ages <= age_max


def run_cmsa(strategy: Strategy, n_a: int, age_max: int, should_stop: Callable[[], bool]) -> None:
    pool = Pool(strategy.component_count)
    while not should_stop():
        for components in strategy.construct(n_a):
            pool.merge(components)
        if should_stop():
            break
        used = strategy.solve(pool.members)
        pool.adapt(used, age_max)
        strategy.observe()
