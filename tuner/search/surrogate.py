"""A Gaussian process over configurations, learnt only from differences within a block.

Each block has an unknown level of its own, which scikit-learn's regressor cannot express.
Its Matérn kernel is no help either: it builds a gradient for every pair of points, which took most of the fit.
"""

from collections.abc import Callable

import numpy as np
from scipy import linalg, optimize
from scipy.spatial.distance import cdist

from tuner.search.scores import ScoreTable
from tuner.statistics import Floats

_MAX_MODELLED = 160  # candidates; the work is cubic in them
_PRIOR_WIDTH = 1.0  # of each hyperparameter's logarithm


class Surrogate:
    """`settings` are the logarithms of the amplitude, the length scales, the roughness and the noise."""

    def __init__(
        self, points: Floats, table: ScoreTable, settings: list[float], keep: list[int]
    ) -> None:
        tamed = table.tamed()
        self.modelled = _most_telling(tamed, table.was_run, keep)
        self._points = points[self.modelled]
        self._prior = np.log([2.0, *[0.45 * np.sqrt(points.shape[1])] * points.shape[1], 0.02, 0.2])
        self.settings = np.array(settings) if settings else self._prior
        was_run, tamed = table.was_run[self.modelled].astype(float), tamed[self.modelled]
        per_block = np.maximum(was_run.sum(axis=0), 1)
        centred = (tamed - tamed.sum(axis=0) / per_block) * was_run
        self._information = np.diag(was_run.sum(axis=1)) - (was_run / per_block) @ was_run.T
        self._evidence = centred.sum(axis=1)
        self._squares, self._freedom = float((centred**2).sum()), float(np.trace(self._information))
        self._condition(matern(self.settings, self._points, self._points), self.settings)

    def learn_settings(self) -> None:
        bounds = [(centre - 6, centre + 4) for centre in self._prior]
        found = optimize.minimize(
            self._misfit, self.settings, jac=True, bounds=bounds, options={"maxfun": 12}
        )
        self.settings = found.x
        self._condition(matern(self.settings, self._points, self._points), self.settings)

    def standings(self) -> tuple[Floats, Floats]:
        """The modelled candidates' estimated quality, and its covariance."""
        return (
            self._covariance @ self._weights,
            self._covariance - self._covariance @ self._gain @ self._covariance,
        )

    def predict(self, points: Floats) -> Floats:
        return matern(self.settings, points, self._points) @ self._weights

    def uncertainty(self, points: Floats) -> tuple[Floats, Callable[[int], Floats]]:
        """The variance of the quality at new points, and on demand their covariance with one of them."""
        across = matern(self.settings, points, self._points)
        explained = across @ self._gain

        def covariance_with(index: int) -> Floats:
            return matern(self.settings, points, points[[index]])[:, 0] - explained @ across[index]

        return np.exp(self.settings[0]) - (explained * across).sum(axis=1), covariance_with

    @property
    def is_full(self) -> bool:
        return len(self.modelled) >= _MAX_MODELLED

    @property
    def noise(self) -> float:
        return float(np.exp(self.settings[-2:]).sum())

    def _condition(self, smooth: Floats, settings: Floats) -> float:
        """Work out the posterior, and return the log-determinant that the likelihood needs."""
        roughness, noise = np.exp(settings[-2:])
        identity = np.eye(len(smooth))
        self._covariance = smooth + roughness * identity
        factors = linalg.lu_factor(identity + self._information @ self._covariance / noise)
        self._gain = linalg.lu_solve(factors, self._information / noise)
        self._weights = linalg.lu_solve(factors, self._evidence / noise)
        return float(np.log(np.abs(np.diag(factors[0]))).sum())

    def _misfit(self, settings: Floats) -> tuple[float, Floats]:
        """The negative log posterior of the settings, and its gradient."""
        smooth = matern(settings, self._points, self._points)
        log_determinant = self._condition(smooth, settings)
        roughness, noise = np.exp(settings[-2:])
        mean = self._covariance @ self._weights
        misfit = (
            (self._squares - self._evidence @ mean) / noise
            + log_determinant
            + self._freedom * settings[-1]
        )
        by_covariance = self._gain - np.outer(self._weights, self._weights)
        residual = self._squares - 2 * self._evidence @ mean + mean @ self._information @ mean
        by_noise = self._freedom - residual / noise - np.sum(self._gain * self._covariance)
        by_lengths = length_slopes(settings, self._points, by_covariance)
        gradient = [
            np.sum(by_covariance * smooth),
            *by_lengths,
            roughness * np.trace(by_covariance),
            by_noise,
        ]
        off_prior = (settings - self._prior) / _PRIOR_WIDTH
        return (misfit + off_prior @ off_prior) / 2, np.array(
            gradient
        ) / 2 + off_prior / _PRIOR_WIDTH


def matern(settings: Floats, rows: Floats, columns: Floats) -> Floats:
    """The Matérn 5/2 covariance of two sets of points."""
    apart = cdist(_scaled(settings, rows), _scaled(settings, columns))
    return (1 + apart + apart**2 / 3) * np.exp(settings[0] - apart)


def length_slopes(settings: Floats, points: Floats, weights: Floats) -> Floats:
    """The gradient of the covariances' sum, under symmetric weights, in the length scales' logarithms."""
    scaled = _scaled(settings, points)
    apart = cdist(scaled, scaled)
    pull = weights * (1 + apart) * np.exp(settings[0] - apart)
    return 2 / 3 * (pull.sum(axis=1) @ scaled**2 - (scaled * (pull @ scaled)).sum(axis=0))


def _scaled(settings: Floats, points: Floats) -> Floats:
    return np.sqrt(5) * points / np.exp(settings[1:-2])


def _most_telling(tamed: Floats, was_run: np.ndarray, keep: list[int]) -> list[int]:
    """The kept candidates, the best and most tried, and an even sample of the others."""
    if len(tamed) <= _MAX_MODELLED:
        return list(range(len(tamed)))
    counts = np.maximum(was_run.sum(axis=1), 1)
    order = np.argsort(-(tamed.sum(axis=1) / counts - 1 / np.sqrt(counts)), kind="stable")
    best, others = np.split(order, [2 * _MAX_MODELLED // 3])
    sample = np.sort(others)[np.linspace(0, len(others) - 1, _MAX_MODELLED // 3).astype(int)]
    return sorted({*keep, *best.tolist(), *sample.tolist()})
