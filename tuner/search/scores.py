"""Scores made comparable within each instance, whatever their sign, offset and scale."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tuner.search.runs import DEFAULT, PlannedRun
from tuner.statistics import Floats, relative_gains

_MAX_SCALED = 1e100  # so that sums stay finite
_TRANSFORMED_RANGE = (-4, 3)
_BLAME_PER_FAILURE_RATE = 4  # a candidate that fails one run in four ranks last throughout


class ScoreTable:
    """Candidates by blocks, where higher is better.

    Attributes:
        scores: NaN where the run failed or was not made.
        was_run: Whether the run was made.
        has_failed: Whether it was made, and gave no score.
        is_capped: Whether it was stopped early, so that its true score is at most this one.
    """

    def __init__(
        self,
        runs: Sequence[PlannedRun],
        scores: Sequence[float | None],
        shape: tuple[int, int],
        instance_count: int,
    ) -> None:
        self._instance_count = instance_count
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
        """Each score's distance from its block's upper quartile.

        The unit is the median distance on the block's instance, zeros aside.
        """
        # Halved against overflow.
        distances = self.scores / 2 - self._upper_quartiles(self.scores) / 2

        for instance in range(self._instance_count):
            on_instance = distances[:, instance :: self._instance_count]  # a view
            sizes = np.abs(on_instance)
            nonzero_sizes = sizes[sizes > 0]
            if len(nonzero_sizes):
                with np.errstate(over="ignore"):
                    on_instance /= np.median(nonzero_sizes)

        return distances.clip(-_MAX_SCALED, _MAX_SCALED)

    def transformed(self) -> Floats:
        """What the model learns from: scaled scores with short tails, and failures ranked last.

        A scaled score z becomes 2 asinh(z / 2), which is near z around 0 and logarithmic far out.
        A run that was not made has 0.
        """
        compressed = 2 * np.arcsinh(self.scaled() / 2)
        transformed = np.nan_to_num(compressed.clip(*_TRANSFORMED_RANGE))

        last_place = transformed.min() - 1
        blamed = transformed + self._blame() * (last_place - transformed)

        return np.where(self.has_failed, last_place, blamed) * self.was_run

    @staticmethod
    def _upper_quartiles(scores: Floats) -> Floats:
        """Of each block; NaN for one without scores."""
        quartiles = np.full(scores.shape[1], np.nan)
        for block, column in enumerate(scores.T):
            known = np.sort(column[~np.isnan(column)])
            if len(known):
                quartiles[block] = known[3 * len(known) // 4]

        return quartiles

    def _blame(self) -> Floats:
        """A column of how far each candidate's sound runs move towards last place, from 0 to 1.

        Without it, a candidate's good runs would hide a failure that the default escapes.
        """
        is_own_failure = self.has_failed & ~self.has_failed[DEFAULT]
        own_failures = is_own_failure.sum(axis=1)

        blame = _BLAME_PER_FAILURE_RATE * own_failures / np.maximum(self.run_counts(), 1)
        return np.minimum(1, blame)[:, np.newaxis]
