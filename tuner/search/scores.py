"""Scores made comparable within each instance, whatever their sign, offset and scale."""

import copy
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tuner.search.runs import DEFAULT, PlannedRun
from tuner.search.scales import (
    distances_from_quartiles,
    in_units,
    mean_sizes_of,
    symmetrised,
    units_of,
    wide_units_of,
)
from tuner.statistics import Floats, relative_gains
from tuner.study.aggregate import Aggregate

_TRANSFORMED_RANGE = (-4, 3)
_MAX_UNCUT = 500  # so that undoing the compression stays finite

# In typical distances from a block's upper quartile.
_EXTREME = -12
_EXTREME_WITHOUT_SKEW = -4
_DISASTER_FACTOR = 2  # a disaster is beyond extreme by so many times the candidate's usual distance

_BLAME_PER_FAILURE_RATE = 4  # a candidate that fails one run in four ranks last throughout


class ScoreTable:
    """Candidates by blocks, where higher is better.

    Attributes:
        scores: NaN where the run failed or was not made.
        was_run: Whether the run was made.
        has_failed: Whether it was made, and gave no score.
        is_capped: Whether it was stopped early, so that its true score is at most this one.
        is_of_the_mean: Whether the plain mean is wanted, so that no score may be bent or cut.
    """

    def __init__(
        self,
        runs: Sequence[PlannedRun],
        scores: Sequence[float | None],
        shape: tuple[int, int],
        instance_count: int,
        aggregate: Aggregate = Aggregate.RELATIVE,
    ) -> None:
        self._instance_count = instance_count
        self.is_of_the_mean = aggregate is Aggregate.MEAN

        candidates = np.array([run.candidate for run in runs], dtype=int)
        blocks = np.array([run.block for run in runs], dtype=int)

        self.scores = np.full(shape, np.nan)
        self.scores[candidates, blocks] = np.array(scores, dtype=float)

        self.was_run = np.zeros(shape, dtype=bool)
        self.was_run[candidates, blocks] = True

        self.has_failed = self.was_run & np.isnan(self.scores)
        self.is_capped = np.zeros(shape, dtype=bool)

    def run_counts(self) -> NDArray[np.int64]:
        """Of each candidate, failed runs included."""
        return self.was_run.sum(axis=1)

    def missing_runs(self) -> NDArray[np.int64]:
        """For each candidate, the number of blocks that it has not run on."""
        return (~self.was_run).sum(axis=1)

    def failure_rates(self) -> Floats:
        """The share of each candidate's runs that failed."""
        return self.has_failed.mean(axis=1, where=self.was_run)

    def mean_gains(self) -> Floats:
        """Each candidate's relative gain over the default on their common blocks; NaN if none."""
        gains = relative_gains(self.scores, self.scores[DEFAULT])
        common_blocks = (~np.isnan(gains)).sum(axis=1)

        means = np.nansum(gains, axis=1) / np.maximum(common_blocks, 1)
        return np.where(common_blocks > 0, means, np.nan)

    def scaled(self) -> Floats:
        """What the race maximises the mean of: each score's distance from its block's quartile.

        The unit is the typical distance on the block's instance; for the plain mean, on them all.
        """
        if self.is_of_the_mean:
            return in_units(self._distances, self._mean_sizes.max())

        return self._relative

    def block_shares(self) -> Floats:
        """How much each block matters, and so in what proportion it should get runs."""
        if self.is_of_the_mean:
            return self._mean_sizes / self._mean_sizes.max()

        return np.ones(self.scores.shape[1])

    def block_weights(self) -> Floats:
        """How much a run's transformed score counts on each block. The runs' mean is about 1."""
        shares = self.block_shares()
        if not self.is_of_the_mean:
            return shares

        run_counts = np.maximum(self.was_run.sum(axis=0), 1)
        return shares / run_counts * run_counts.sum() / shares.sum()

    def widened(self) -> "ScoreTable":
        """The same runs, on a scale for the whole space and not for its best corner.

        As a search closes in, the usual unit shrinks until all poor configurations look alike.
        And near a best score of 0, a logarithm makes much of the least difference.
        """
        if self.is_of_the_mean:
            return self

        units = wide_units_of(self._distances, self._instance_count)

        table = copy.copy(self)
        table._relative = table._symmetric = in_units(self._distances, units)
        vars(table).pop("is_extreme", None)  # it was cached for the old scale
        return table

    def transformed(self) -> Floats:
        """What the model learns from: relative scores with short tails, and failures ranked last.

        A score z becomes 2 asinh(z / 2), which is near z around 0 and logarithmic far out. For
        the plain mean it stays as it is. A run that was not made has 0.
        """
        if self.is_of_the_mean:
            transformed = in_units(self._distances, self._mean_sizes)
        else:
            transformed = compressed(self._symmetric).clip(*_TRANSFORMED_RANGE)

        transformed = np.nan_to_num(transformed)
        last_place = transformed.min() - 1
        blamed = transformed + self._blame() * (last_place - transformed)

        return np.where(self.has_failed, last_place, blamed) * self.was_run

    def uncut(self) -> Floats:
        """The relative scores, compressed but with their whole tails. No score is 0."""
        return np.nan_to_num(compressed(self._relative))

    @cached_property
    def is_extreme(self) -> NDArray[np.bool_]:
        """Whether a run is so bad that skew does not explain it, and `transformed` hides it."""
        if self.is_of_the_mean:
            return np.zeros_like(self.was_run)

        is_far_out = (self._relative < _EXTREME) & (self._symmetric < _EXTREME_WITHOUT_SKEW)
        return is_far_out & ~self.is_capped

    def disasters(self, typical: Floats) -> Floats:
        """The scaled loss of each extreme run that is unlike its candidate's `typical` uncut score.

        It is 0 for the others, so a configuration that is always bad has no disasters.
        """
        usual = 2 * np.sinh(typical.clip(-_MAX_UNCUT, 0) / 2)
        limits = _EXTREME + _DISASTER_FACTOR * usual[:, np.newaxis]

        is_disaster = self.is_extreme & (self._relative < limits)
        return np.where(is_disaster, -self.scaled(), 0.0)

    @cached_property
    def _distances(self) -> Floats:
        return distances_from_quartiles(self.scores)

    @cached_property
    def _mean_sizes(self) -> Floats:
        return mean_sizes_of(self._distances, self._instance_count)

    @cached_property
    def _relative(self) -> Floats:
        return in_units(self._distances, units_of(self._distances, self._instance_count))

    @cached_property
    def _symmetric(self) -> Floats:
        """The relative scores, with as little skew as a power can leave."""
        distances = distances_from_quartiles(symmetrised(self.scores, self._instance_count))
        return in_units(distances, units_of(distances, self._instance_count))

    def _blame(self) -> Floats:
        """A column of how far each candidate's sound runs move towards last place, from 0 to 1.

        Without it, a candidate's good runs would hide a failure that the default escapes.
        """
        is_own_failure = self.has_failed & ~self.has_failed[DEFAULT]
        own_failures = is_own_failure.sum(axis=1)

        blame = _BLAME_PER_FAILURE_RATE * own_failures / np.maximum(self.run_counts(), 1)
        return np.minimum(1, blame)[:, np.newaxis]


def compressed(scaled: Floats) -> Floats:
    return 2 * np.arcsinh(scaled / 2)
