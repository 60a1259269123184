"""The surrogate's Gaussian process the textbook way, with a row for each run, to test against.

It shares no algebra with the real one. Its data are orthonormal contrasts within each block, which
the blocks' levels cannot touch, and its kernel is put together from scikit-learn's and SciPy's
parts.
"""

from functools import partial

import numpy as np
from scipy import linalg, special, stats
from sklearn.gaussian_process.kernels import ConstantKernel, Matern

from tuner.search.model.hyperparameters import Hyperparameters

HYPERPARAMETERS = Hyperparameters.from_vector(np.log([1.7, 0.1, 0.4, 0.3, 0.8, 2.0, 0.05, 0.3]))
BLOCK_WEIGHTS = np.array([1.0, 0.4, 2.5, 1.0, 0.7, 1.0])


def uneven_scores():
    """Seven candidates' points, scores and runs. One block has a single run, and one has none."""
    rng = np.random.default_rng(1)
    points = rng.random((7, 3))
    was_run = np.array(
        [
            [1, 1, 1, 1, 1, 0],
            [1, 1, 0, 1, 0, 0],
            [1, 0, 0, 0, 0, 0],
            [0, 1, 1, 0, 0, 0],
            [0, 0, 1, 1, 0, 0],
            [1, 1, 1, 1, 0, 0],
            [0, 0, 0, 1, 0, 0],
        ],
        dtype=bool,
    )

    block_levels = rng.normal(0, 10, size=6)
    scores = block_levels + rng.normal(size=was_run.shape)
    return points, np.where(was_run, scores, 0), was_run


def dense_kernel(hyperparameters, origin, points, others):
    amplitude, additive, trend, *length_scales, _, _ = np.exp(hyperparameters.as_vector())
    covariance = (ConstantKernel(amplitude) * Matern(length_scales, nu=2.5))(points, others)

    for axis, length_scale in enumerate(length_scales):
        for degree, weight in enumerate([1.0, 1.0, 0.5, 0.3], 1):
            ours = special.eval_sh_legendre(degree, points[:, axis])
            theirs = special.eval_sh_legendre(degree, others[:, axis])
            covariance += additive * (weight / length_scale) ** 2 * np.outer(ours, theirs)

    our_departures = ((points - origin) ** 2 / length_scales).sum(axis=1)
    their_departures = ((others - origin) ** 2 / length_scales).sum(axis=1)
    return covariance + trend * np.outer(our_departures, their_departures)


class DenseProcess:
    def __init__(self, points, scores, was_run, weights, hyperparameters=HYPERPARAMETERS):
        self._points = points
        self._kernel = partial(dense_kernel, hyperparameters, points[0])
        self._prior = self._kernel(points, points) + hyperparameters.nugget * np.eye(len(points))

        candidates, blocks = np.nonzero(was_run)
        candidate_of_run = np.eye(was_run.shape[0])[candidates]
        block_of_run = np.eye(was_run.shape[1])[blocks]
        contrasts = linalg.null_space(block_of_run.T).T

        self._data = contrasts @ scores[candidates, blocks]
        self._design = contrasts @ candidate_of_run
        signal = self._design @ self._prior @ self._design.T
        noise = contrasts @ np.diag(hyperparameters.noise / weights[blocks]) @ contrasts.T
        self._data_covariance = signal + noise

    def log_likelihood(self):
        """Without the normal density's constant factor."""
        log_density = stats.multivariate_normal(cov=self._data_covariance).logpdf(self._data)
        return log_density + len(self._data) / 2 * np.log(2 * np.pi)

    def of_candidates(self):
        """The posterior mean and covariance of their quality."""
        return self._conditioned(self._prior, self._prior)

    def at(self, new_points):
        """The posterior mean and covariance of the smooth part."""
        prior = self._kernel(new_points, new_points)
        return self._conditioned(prior, self._kernel(new_points, self._points))

    def _conditioned(self, prior, with_candidates):
        with_data = with_candidates @ self._design.T
        regression = with_data @ np.linalg.inv(self._data_covariance)
        return regression @ self._data, prior - regression @ with_data.T
