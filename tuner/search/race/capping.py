"""Adaptive capping: a challenger's run is stopped once it can no longer beat the incumbent.

The race compares the sums of log runtimes. A challenger that is a factor L ahead of the incumbent
over their common blocks has lost once a run takes L times the incumbent's on the same block. So

    cap = slack · max(1, L) · the incumbent's seconds on the block + grace

The slack is for luck, since one seed can easily take twice as long as another. The idea is that
of ParamILS (Hutter, Hoos, Leyton-Brown and Stützle, 2009).
"""

import math

import numpy as np

from tuner.search.runs import DEFAULT, PlannedRun
from tuner.search.runtimes import RuntimeTable

_SLACK = 2.0
_GRACE_SECONDS = 0.01  # the grain of the system's CPU clock
_SIGNIFICANT_DIGITS = 3


class Capper:
    def __init__(
        self, table: RuntimeTable, incumbent: int, instance_count: int, cutoff: float
    ) -> None:
        self._table = table
        self._seconds = table.true_seconds
        self._incumbent = incumbent
        self._instance_count = instance_count
        self._cutoff = cutoff

    def cap(self, run: PlannedRun) -> float | None:
        """None where the run may go on to the cut-off."""
        if run.candidate in (DEFAULT, self._incumbent):
            return None

        seconds = _SLACK * self._lead(run.candidate) * self._reference(run.block) + _GRACE_SECONDS
        cap = float(f"{seconds:.{_SIGNIFICANT_DIGITS}g}")
        return cap if cap < self._cutoff else None

    def _reference(self, block: int) -> float:
        """The incumbent's seconds; or the default's, or its slowest with another seed; or ∞."""
        for candidate in (self._incumbent, DEFAULT):
            if not math.isnan(self._seconds[candidate, block]):
                return float(self._seconds[candidate, block])

        instance = block % self._instance_count
        on_instance = self._seconds[DEFAULT, instance :: self._instance_count]
        return max(on_instance[~np.isnan(on_instance)].tolist(), default=math.inf)

    def _lead(self, candidate: int) -> float:
        if candidate >= len(self._seconds):
            return 1.0  # a newcomer

        own_seconds = -self._table.scores[candidate]  # a capped run counts at its best: its cap
        log_lead = np.nansum(np.log(self._seconds[self._incumbent] / own_seconds))
        return max(1.0, math.exp(min(log_lead, math.log(self._cutoff / _GRACE_SECONDS))))
