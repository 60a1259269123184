"""Learning from capped runs, whose scores are only known to be at most a bound.

Each is replaced by what the model expects of it, given that bound, and the model is worked out
again (Schmee and Hahn, 1979). For a prediction y ~ N(m, s²) and a bound b,

    E[y | y ≤ b] = m − s φ(z) / Φ(z),   z = (b − m) / s
"""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from tuner.search.model.gaussian_process import Observations, Posterior
from tuner.search.model.hyperparameters import Hyperparameters
from tuner.statistics import Floats

_ROUNDS = 4


def imputed(
    points: Floats,
    scores: Floats,
    was_run: NDArray[np.bool_],
    is_capped: NDArray[np.bool_],
    block_weights: Floats,
    hyperparameters: Hyperparameters,
) -> Floats:
    """The table of candidates by blocks, with each capped score moved below its bound."""
    filled = scores
    block_sizes = np.maximum(was_run.sum(axis=0), 1)

    for _ in range(_ROUNDS):
        observations = Observations.from_scores(points, filled, was_run, block_weights)
        posterior = Posterior(observations, hyperparameters)

        quality = posterior.mean[:, np.newaxis]
        levels = ((filled - quality) * was_run).sum(axis=0) / block_sizes
        variance = hyperparameters.noise + posterior.variance_about_mean[:, np.newaxis]

        expected = mean_below(scores, quality + levels, np.sqrt(variance))
        filled = np.where(is_capped, expected, scores)

    return filled


def mean_below(bound: Floats, mean: Floats, deviation: Floats) -> Floats:
    """Of a normal variable that is known to be at most `bound`."""
    z = (bound - mean) / deviation
    log_density = -(z**2) / 2 - np.log(2 * np.pi) / 2
    return mean - deviation * np.exp(log_density - special.log_ndtr(z))
