"""The Gaussian process applied to a race: which candidates it models, and what it says of them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tuner.search.model.censoring import imputed
from tuner.search.model.gaussian_process import (
    Observations,
    Posterior,
    Prediction,
    fit_hyperparameters,
)
from tuner.search.model.hyperparameters import Hyperparameters
from tuner.search.model.risk import Risk
from tuner.search.scores import ScoreTable
from tuner.statistics import Floats

_MAX_MODELLED = 200  # candidates; the work is cubic in them
_MIN_VARIANCE = 1e-12  # of a difference, which is 0 between a candidate and itself


class Surrogate:
    """A model of quality, which is the transformed score to expect, up to a constant.

    Args:
        points: Every candidate, as the space encodes it.
        table: Their scores.
        required: The candidates that it must model, however many others there are.
        hyperparameters: Those of an earlier fit; by default the prior's.

    Attributes:
        modelled: The candidates that it learns from. Its arrays are in this order.
        disasters: By candidate and block, the scaled loss of each disastrous run, and otherwise 0.
    """

    def __init__(
        self,
        points: Floats,
        table: ScoreTable,
        required: Sequence[int],
        hyperparameters: Hyperparameters | None = None,
    ) -> None:
        scores = table.transformed()
        self.modelled = _choose_modelled(scores, table.run_counts(), required)

        if hyperparameters is None:
            hyperparameters = Hyperparameters.prior_mean(points.shape[1])

        self._points = points[self.modelled]
        scores = scores[self.modelled]
        was_run = table.was_run[self.modelled]
        is_capped = table.is_capped[self.modelled]
        weights = table.block_weights()
        if is_capped.any():
            scores = imputed(self._points, scores, was_run, is_capped, weights, hyperparameters)

        observations = Observations.from_scores(self._points, scores, was_run, weights)
        self._posterior = Posterior(observations, hyperparameters)

        self.disasters = np.zeros(table.scores.shape)
        if table.is_extreme.any():
            self.disasters = table.disasters(self._typical_scores(points, table))

        self._risk = Risk(points, table.run_counts(), self.disasters)

    @property
    def hyperparameters(self) -> Hyperparameters:
        return self._posterior.hyperparameters

    @property
    def quality(self) -> Floats:
        """The posterior mean of each modelled candidate, less what disasters cost near it."""
        return self._posterior.mean - self._risk.expected_loss(self._points)

    @property
    def noise_ratio(self) -> float:
        """The variance of one run, over that of the candidates' quality."""
        signal = self._posterior.mean.var() + self._posterior.variance_about_mean.mean()
        return self.hyperparameters.noise / max(signal, _MIN_VARIANCE)

    def fit(self) -> None:
        """Improve the hyperparameters, starting from the present ones."""
        observations = self._posterior.observations
        fitted = fit_hyperparameters(observations, self.hyperparameters)
        self._posterior = Posterior(observations, fitted)

    def predict(self, points: Floats) -> Prediction:
        return Prediction(self._posterior, points, self._risk.expected_loss(points))

    def predict_for_search(self, points: Floats) -> Prediction:
        """It fears only likely disasters, so that the others are tried."""
        return Prediction(self._posterior, points, self._risk.likely_loss(points))

    def ranked(self, merit: Floats) -> list[int]:
        """The modelled candidates, from the highest `merit` down."""
        return [self.modelled[index] for index in np.argsort(-merit, kind="stable")]

    def leads_over(self, candidate: int) -> Floats:
        """How far each modelled candidate is ahead of this one, in standard errors.

        Var(q_i − q_c) = Var q_i + Var q_c − 2 Cov(q_i, q_c)
        """
        covariance = self._posterior.covariance
        index = self.modelled.index(candidate)

        variance = np.diag(covariance) + covariance[index, index] - 2 * covariance[index]
        quality = self.quality
        return (quality - quality[index]) / np.sqrt(variance.clip(_MIN_VARIANCE))

    def standard_errors(self) -> Floats:
        """Of each modelled candidate's difference from the mean of them all."""
        return np.sqrt(self._posterior.variance_about_mean)

    def _typical_scores(self, points: Floats, table: ScoreTable) -> Floats:
        """For every candidate, the uncut score that its neighbourhood leads one to expect."""
        uncut = table.uncut()
        observations = Observations.from_scores(
            self._points, uncut[self.modelled], table.was_run[self.modelled], table.block_weights()
        )
        typical = Prediction(Posterior(observations, self.hyperparameters), points).mean

        # The process knows only differences, so its level is set to that of the runs.
        run_counts = table.run_counts()
        return typical + (uncut.sum() - typical @ run_counts) / run_counts.sum()


def _choose_modelled(
    scores: Floats, run_counts: NDArray[np.int64], required: Sequence[int]
) -> list[int]:
    """The required candidates, the best and most tried, and an even sample of the others."""
    if len(scores) <= _MAX_MODELLED:
        return list(range(len(scores)))

    run_counts = np.maximum(run_counts, 1)
    lower_bounds = scores.sum(axis=1) / run_counts - 1 / np.sqrt(run_counts)
    ranking = np.argsort(-lower_bounds, kind="stable")

    best, others = np.split(ranking, [2 * _MAX_MODELLED // 3])
    evenly_spaced = np.linspace(0, len(others) - 1, _MAX_MODELLED // 3).astype(int)
    sample = np.sort(others)[evenly_spaced]

    return sorted({*required, *best.tolist(), *sample.tolist()})
