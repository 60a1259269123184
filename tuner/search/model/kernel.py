"""The Matérn 5/2 kernel, with amplitude a and a length scale ℓ_d for each input:

    k(x, x') = a (1 + r + r²/3) exp(−r),   where r = |z − z'| and z_d = √5 x_d / ℓ_d

scikit-learn's builds a gradient for every pair of points, which takes most of a fit's time.
"""

import numpy as np
from scipy.spatial.distance import cdist

from tuner.search.model.hyperparameters import Hyperparameters
from tuner.statistics import Floats


def matern(hyperparameters: Hyperparameters, points: Floats, others: Floats) -> Floats:
    """The covariances, with a row for each of `points` and a column for each of `others`."""
    distances = cdist(_scaled(hyperparameters, points), _scaled(hyperparameters, others))
    decay = np.exp(hyperparameters.log_amplitude - distances)
    return (1 + distances + distances**2 / 3) * decay


def length_scale_gradient(
    hyperparameters: Hyperparameters, points: Floats, weights: Floats
) -> Floats:
    """The gradient of Σ_ij w_ij k(x_i, x_j) in the log length scales, for symmetric weights w.

    With p_ij = w_ij a (1 + r_ij) exp(−r_ij), its component d is

        ⅓ Σ_ij p_ij (z_id − z_jd)²  =  ⅔ (Σ_ij p_ij z_id² − Σ_ij p_ij z_id z_jd)

    The right side needs no array of all pairs by all inputs.
    """
    scaled = _scaled(hyperparameters, points)
    distances = cdist(scaled, scaled)
    decay = np.exp(hyperparameters.log_amplitude - distances)
    pair_weights = weights * (1 + distances) * decay

    squares = pair_weights.sum(axis=1) @ scaled**2
    products = (scaled * (pair_weights @ scaled)).sum(axis=0)
    return 2 / 3 * (squares - products)


def _scaled(hyperparameters: Hyperparameters, points: Floats) -> Floats:
    return np.sqrt(5) * points / hyperparameters.length_scales
