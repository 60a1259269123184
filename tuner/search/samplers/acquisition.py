"""The acquisition function: an upper confidence bound, for a batch of points at a time.

    acquisition value(x) = mean f(x) + exploration weight · √Var d(x),   d(x) = f(x) − f(x*)

Here x* is the point with the best mean. Only the variance of the difference from it matters,
since the overall level of f is unknowable.
"""

import numpy as np

from tuner.search.model.gaussian_process import Prediction
from tuner.statistics import Floats

_ASSUMED_RUNS = 2  # that a pick is expected to get


class UpperConfidenceBound:
    """Over the points of one prediction.

    Attributes:
        best: The index of x*.
        variance: Var d at each point, given the runs that have been assumed so far.
    """

    def __init__(self, prediction: Prediction) -> None:
        self._prediction = prediction
        self._updates: list[Floats] = []

        self.best = int(np.argmax(prediction.mean))
        self._covariance_with_best = prediction.covariance_with(self.best)
        self.variance = (
            prediction.variance + prediction.variance[self.best] - 2 * self._covariance_with_best
        )

    def values(self, exploration_weight: float) -> Floats:
        return self._prediction.mean + exploration_weight * np.sqrt(self.variance.clip(0))

    def assume_run(self, pick: int) -> None:
        """Condition on an observation of d at a point p, with noise of variance τ².

        Whatever its score will be, the covariance of d falls by uuᵀ, where

            u(x) = Cov(d(x), d(p)) / √(Var d(p) + τ²)
        """
        noise = self._prediction.run_variance / _ASSUMED_RUNS
        observed_variance = max(self.variance[pick], 0) + noise
        update = self._covariance_with(pick) / np.sqrt(observed_variance)

        self._updates.append(update)
        self.variance = self.variance - update**2

    def _covariance_with(self, pick: int) -> Floats:
        """Cov(d(x), d(p)) = Cov(f(x), d(p)) − Cov(f(x*), d(p)), less the earlier updates."""
        with_difference = self._prediction.covariance_with(pick) - self._covariance_with_best
        explained = sum(update * update[pick] for update in self._updates)
        return with_difference - with_difference[self.best] - explained


def select_batch(prediction: Prediction, count: int, exploration_weight: float) -> list[int]:
    """The indices of up to `count` points: x*, and then the highest acquisition value each time.

    Each pick is assumed to be run, which lowers the variance around it, so the next one differs.
    """
    acquisition = UpperConfidenceBound(prediction)
    picks = [acquisition.best]

    while len(picks) < min(count, len(prediction.mean)):
        acquisition.assume_run(picks[-1])

        values = acquisition.values(exploration_weight)
        values[picks] = -np.inf
        picks.append(int(np.argmax(values)))

    return picks
