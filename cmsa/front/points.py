"""The search's side of the archive: releases go in, and reports take the new ones out."""

import numpy as np

from cmsa.constructions.paths import Segment
from cmsa.front.archive import Archive, Entry
from cmsa.model.problem import Problem, Release, release_for, unit_of
from cmsa.model.rows import within
from instances.model import Instance, Ints


class Points:
    """The front so far. It speaks in the problem's units, and its archive in the instance's.

    Attributes:
        cost_unit: The instance's units of cost in one of the problem's.
        value_unit: The same, of value.
    """

    def __init__(self, instance: Instance, problem: Problem) -> None:
        self._problem = problem
        self._archive = Archive(instance)
        self._unreported: list[Entry] = []

        self.cost_unit = unit_of(instance.costs)
        self.value_unit = unit_of(instance.weights)

    @property
    def is_coarse(self) -> bool:
        """Whether the archive has been full, and so has dropped some non-dominated points."""
        return self._archive.step > 1

    def keep(self, release: Release) -> bool:
        """Add the release if it improves the front, and say whether it did."""
        cost = release.cost * self.cost_unit
        value = release.value * self.value_unit
        if not self._archive.would_keep(cost, value):
            return False

        entry = Entry(cost, value, np.packbits(release.built))
        self._archive.add(entry)
        self._unreported.append(entry)
        return True

    def keep_best_of(self, segment: Segment) -> bool:
        """Keep the segment's best release in each step of cost, and say whether any was new."""
        costs = (segment.costs * self.cost_unit).tolist()
        values = (segment.values * self.value_unit).tolist()

        by_rising_value = np.argsort(segment.values, kind="stable").tolist()
        best_in_step = {self._archive.end_of_step(costs[flip]): flip for flip in by_rising_value}

        is_any_new = False
        for flip in best_in_step.values():
            if self._archive.would_keep(costs[flip], values[flip]):
                release = release_for(self._problem, segment.served_after(flip))
                is_any_new |= self.keep(release)

        return is_any_new

    def best_within(self, budget: int) -> Release:
        problem = self._problem
        entry = self._archive.best_within(budget * self.cost_unit)

        bits = np.unpackbits(entry.built, count=problem.requirement_count)
        served = within(problem.requests, bits.astype(np.bool_))
        return release_for(problem, served)

    def values(self) -> Ints:
        """Of each point, by rising cost."""
        values = np.array([entry.value for entry in self._archive.entries])
        return values // self.value_unit

    def zone_tops(self) -> Ints:
        """For each point, the highest budget below the step of cost that holds the next point."""
        costs = np.array([entry.cost for entry in self._archive.entries])
        step = self._archive.step

        ends_of_steps = (costs[1:] - 1) // step * step
        return np.append(ends_of_steps // self.cost_unit, self._problem.budget)

    def take_unreported(self) -> list[Entry]:
        """The entries that were kept since the last call."""
        entries = self._unreported
        self._unreported = []
        return entries
