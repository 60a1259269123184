"""A scenario of our own runs: regret is relative, and the quicker method wins a tie."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from tuner.nrp.ties import TIE
from tuner.selection.scenario import Floats, Mask, Scenario

NRP_FEATURES = ("n", "m", "k", "ratio", "time", "requests")


@dataclass(frozen=True, eq=False)
class NrpScenario(Scenario):
    """A case is an instance with its budget and its limit. Its features are `NRP_FEATURES`."""

    # What each run spent. Of a counted run, this and the feature `time` are units of work, so that
    # no tie is broken by the wall's clock.
    seconds: Floats = field(kw_only=True)

    has_scaled_inputs: ClassVar[bool] = True

    @cached_property
    def regrets(self) -> Floats:
        """(best − score) / |best|, and 0 within a tie."""
        best = self.best_scores
        scale = np.where(best != 0, np.abs(best), 1)
        relative = (best - self.oriented_scores) / scale

        return np.where(relative <= TIE, 0.0, relative)

    @cached_property
    def tie_breaks(self) -> Floats:
        """A charge for time that is never more than a tie, so it decides only between equals."""
        limits = self.features[:, [NRP_FEATURES.index("time")]]
        shares = (self.seconds / limits).clip(0, 1)
        quickest = np.nanmin(shares, axis=1, keepdims=True)

        return TIE * (shares - quickest)

    def inputs(self, features: Floats) -> Floats:
        """Sizes as logarithms, and the ratios that shape an instance."""
        n, m, k, ratio, time, requests = features.T

        # A count may be 0, which has no logarithm.
        n = n + 1
        m = m + 1
        requests = requests + 1

        size_per_second = (n + m + k) / time
        logarithms = np.log([n, m, time, m / n, size_per_second, requests])
        return np.column_stack([*logarithms, k / n, ratio])

    def quantities(self, features: Floats) -> dict[str, Floats]:
        """The shape too, since sizes that were each measured may make one that was not."""
        columns = super().quantities(features)
        n = columns["n"].clip(1)

        return columns | {"m/n": columns["m"] / n, "k/n": columns["k"] / n}

    def of_cases(self, kept: Mask) -> Self:
        return replace(super().of_cases(kept), seconds=self.seconds[kept])

    def of_methods(self, columns: list[int]) -> Self:
        return replace(super().of_methods(columns), seconds=self.seconds[:, columns])
