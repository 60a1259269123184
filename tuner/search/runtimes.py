"""The scores of a race for speed, some of which are only bounds."""

from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tuner.search.runs import PlannedRun
from tuner.search.scales import distances_from_quartiles
from tuner.search.scores import ScoreTable
from tuner.statistics import Floats
from tuner.study.aggregate import Aggregate


class RuntimeTable(ScoreTable):
    """A score is minus the run's seconds. `capped` has the places in `runs` of the capped ones.

    A run that is made again, without its cap, replaces the first.
    """

    def __init__(
        self,
        runs: Sequence[PlannedRun],
        scores: Sequence[float | None],
        shape: tuple[int, int],
        instance_count: int,
        aggregate: Aggregate = Aggregate.RELATIVE,
        *,
        capped: Collection[int] = (),
    ) -> None:
        latest = {run: index for index, run in enumerate(runs)}
        latest_scores = [scores[index] for index in latest.values()]
        super().__init__(list(latest), latest_scores, shape, instance_count, aggregate)

        for run, index in latest.items():
            self.is_capped[run] = index in capped

    @property
    def true_seconds(self) -> Floats:
        """NaN where the run failed, was capped or was not made."""
        return np.where(self.is_capped, np.nan, -self.scores)

    def missing_runs(self) -> NDArray[np.int64]:
        """A capped run is missing too, since the final needs true scores."""
        return (~self.was_run | self.is_capped).sum(axis=1)

    def widened(self) -> ScoreTable:
        """A halving of the runtime does not shrink."""
        return self

    @cached_property
    def _relative(self) -> Floats:
        """How many times each run halves the runtime at its block's upper quartile of speed.

        Ratios of runtimes compare across instances as they are, so no unit is estimated.
        """
        halvings = -np.log2(-self.scores)
        return 2 * distances_from_quartiles(halvings)

    @cached_property
    def _symmetric(self) -> Floats:
        return self._relative
