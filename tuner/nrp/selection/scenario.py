"""A scenario of our own runs: regret is relative, and the quicker method wins a tie."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from tuner.nrp.selection.early_scores import EARLY_SHARES
from tuner.nrp.ties import TIE
from tuner.selection.scenario import Floats, Mask, Scenario

NRP_FEATURES = ("n", "m", "k", "ratio", "time", "requests")


@dataclass(frozen=True, eq=False)
class NrpScenario(Scenario):
    """A case is an instance with its budget and its limit. Its features are `NRP_FEATURES`."""

    # What each run spent. Of a counted run, this and the feature `time` are units of work, so that
    # no tie is broken by the wall's clock.
    seconds: Floats = field(kw_only=True)

    # By case, method and each of `EARLY_SHARES` of the limit; None where the runs did not say.
    early_scores: Floats | None = field(default=None, kw_only=True)

    has_scaled_inputs: ClassVar[bool] = True
    tie: ClassVar[float] = TIE

    @cached_property
    def regrets(self) -> Floats:
        """(best − score) / |best|, and 0 within a tie."""
        return self._regrets_of(self.scores)

    @cached_property
    def limit_shares(self) -> Floats:
        limits = self.features[:, [NRP_FEATURES.index("time")]]
        return (self.seconds / limits).clip(0, 1)

    @cached_property
    def tie_breaks(self) -> Floats:
        """A charge for time that is never more than a tie, so it decides only between equals."""
        quickest = np.nanmin(self.limit_shares, axis=1, keepdims=True)
        return TIE * (self.limit_shares - quickest)

    def regrets_by(self, query: Floats, share: float) -> Floats:
        """Each run's, once it had as much time for its size as that share of the query's limit."""
        assert self.early_scores is not None
        shares = share * _time_for_size(query[np.newaxis]) / _time_for_size(self.features)
        steps = np.searchsorted([*EARLY_SHARES, 1], shares * (1 + 1e-9), side="right") - 1

        scores = np.dstack([self.early_scores, self.scores])
        return self._regrets_of(scores[np.arange(len(scores)), :, steps.clip(0)])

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
        early = None if self.early_scores is None else self.early_scores[kept]
        return replace(super().of_cases(kept), seconds=self.seconds[kept], early_scores=early)

    def of_methods(self, columns: list[int]) -> Self:
        early = None if self.early_scores is None else self.early_scores[:, columns]
        seconds = self.seconds[:, columns]
        return replace(super().of_methods(columns), seconds=seconds, early_scores=early)

    def _regrets_of(self, scores: Floats) -> Floats:
        best = self.best_scores
        scale = np.where(best != 0, np.abs(best), 1)
        relative = (best - scores) / scale

        return np.where(relative <= TIE, 0.0, relative)


def _time_for_size(features: Floats) -> Floats:
    n, m, k, _ratio, time, _requests = features.T
    return time / (n + m + k + 1)
