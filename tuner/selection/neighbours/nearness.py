"""The cases near a query, and their weighted statistics."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours.forest import Forest, Indices
from tuner.selection.scenario import Floats


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Each statistic takes a table of all the cases by the methods, and is by method."""

    cases: Indices
    weights: Floats  # which add up to 1

    def mean(self, table: Floats) -> Floats:
        return self.weights @ table[self.cases]

    def standard_error_against(self, table: Floats, column: int) -> Floats:
        """Of the mean difference d from that column: √Σ w²(d − d̄)²."""
        rows = table[self.cases]
        differences = rows - rows[:, [column]]
        return np.sqrt(self.weights**2 @ (differences - self.weights @ differences) ** 2)

    def quantiles(self, table: Floats, levels: Floats) -> Floats:
        """A row for each level: the least value with at least that weight at or below it."""
        rows = table[self.cases]
        order = np.argsort(rows, axis=0, kind="stable")
        cumulative = self.weights[order].cumsum(axis=0)

        places = (cumulative < levels[:, np.newaxis, np.newaxis]).sum(axis=1)
        return np.take_along_axis(np.sort(rows, axis=0), places.clip(max=len(rows) - 1), axis=0)


class Nearness:
    """Each tree shares one vote among the cases in the query's leaf."""

    def __init__(self, training: TrainingSet, forest: Forest | None = None) -> None:
        if forest is None:
            from tuner.selection.neighbours.growing import grow_forest  # start-up time

            forest = grow_forest(training)

        self.forest = forest
        self._training = training

        leaves = forest.leaves(training.points).ravel()
        order = np.argsort(leaves, kind="stable")
        self._cases_by_leaf = order // len(forest.roots)
        self._leaf_starts = np.searchsorted(leaves[order], np.arange(len(forest.columns) + 1))

    def neighbours(self, features: Floats) -> Iterator[Neighbours]:
        """Of each row of features."""
        for leaves in self.forest.leaves(self._training.points_of(features)):
            yield self._in_leaves(leaves)

    def _in_leaves(self, leaves: Indices) -> Neighbours:
        starts = self._leaf_starts[leaves]
        ends = self._leaf_starts[leaves + 1]
        sizes = ends - starts
        if not sizes.any():
            return everyone(self._training)  # the trees were grown on other cases

        members = [self._cases_by_leaf[start:end] for start, end in zip(starts, ends, strict=True)]
        cases, places = np.unique(np.concatenate(members), return_inverse=True)

        votes = np.bincount(places, weights=np.repeat(1 / sizes.clip(1), sizes))
        return Neighbours(cases, votes / votes.sum())


def everyone(training: TrainingSet) -> Neighbours:
    """All the cases, with equal weights."""
    count = len(training.scenario.instances)
    return Neighbours(np.arange(count), np.full(count, 1 / count))
