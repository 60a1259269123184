"""The prior covariance of quality: a sum of three parts, which share a length scale ℓ_d an input.

    interactions   a (1 + r + r²/3) exp(−r),   r = |z − z'| and z_d = √5 x_d / ℓ_d   (Matérn 5/2)
    own effects    b Σ_d φ(x_d) · φ(x'_d) / ℓ_d²,   φ being the first Legendre polynomials
    trend          c u(x) u(x'),   u(x) = Σ_d (x_d − o_d)² / ℓ_d, where o is the default

Own effects are learnt from far fewer runs than interactions, since every run speaks of each. The
trend lets all the runs together say whether it is harmful to leave the default.

scikit-learn's kernels build a gradient for every pair of points, which takes most of a fit's time.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.spatial.distance import cdist

from tuner.search.model.hyperparameters import Hyperparameters
from tuner.statistics import Floats

_DEGREE_WEIGHTS = np.array([1.0, 1.0, 0.5, 0.3])  # of the polynomials, from the linear one up


class Inputs(NamedTuple):
    """Points of the unit cube, with what the kernel needs of them whatever its hyperparameters."""

    points: Floats
    polynomials: Floats  # by point, input and degree
    departures: Floats  # (x_d − o_d)²


def inputs_of(points: Floats, origin: Floats) -> Inputs:
    with_constant = legendre.legvander(2 * points - 1, len(_DEGREE_WEIGHTS))
    return Inputs(points, with_constant[..., 1:] * _DEGREE_WEIGHTS, (points - origin) ** 2)


class Embedding:
    """Inputs as the kernel sees them at given hyperparameters."""

    def __init__(self, inputs: Inputs, hyperparameters: Hyperparameters) -> None:
        self._hyperparameters = hyperparameters
        relevances = 1 / hyperparameters.length_scales

        self._scaled = np.sqrt(5) * inputs.points * relevances  # z

        effect_sizes = np.sqrt(hyperparameters.additive) * relevances
        effects = inputs.polynomials * effect_sizes[:, np.newaxis]
        self._effects = effects.reshape(len(effects), -1)

        self._departures = np.sqrt(hyperparameters.trend) * inputs.departures * relevances
        self._trend = self._departures.sum(axis=1)  # √c u

    def variance(self) -> Floats:
        return self._hyperparameters.amplitude + (self._effects**2).sum(axis=1) + self._trend**2

    def covariance(self, other: "Embedding", columns: list[int] | slice = slice(None)) -> Floats:
        """With a row for each of its own points, and a column for each of those of the other's."""
        distances = cdist(self._scaled, other._scaled[columns])
        own_effects = self._effects @ other._effects[columns].T
        trend = np.outer(self._trend, other._trend[columns])
        return (1 + distances + distances**2 / 3) * self._decay(distances) + own_effects + trend

    def gradient(self, weights: Floats) -> Floats:
        """Of Σ_ij w_ij k(x_i, x_j) for symmetric weights, in log a, log b, log c and each log ℓ_d.

        With p_ij = w_ij a (1 + r_ij) exp(−r_ij), the interactions' share for ℓ_d is

            ⅓ Σ_ij p_ij (z_id − z_jd)²  =  ⅔ (Σ_ij p_ij z_id² − Σ_ij p_ij z_id z_jd)

        The right side needs no array of all pairs by all inputs.
        """
        scaled = self._scaled
        distances = cdist(scaled, scaled)
        weighted_decay = weights * self._decay(distances)
        pair_weights = weighted_decay * (1 + distances)

        by_amplitude = pair_weights.sum() + (weighted_decay * distances**2).sum() / 3
        squares = pair_weights.sum(axis=1) @ scaled**2
        products = (scaled * (pair_weights @ scaled)).sum(axis=0)

        by_polynomial = (self._effects * (weights @ self._effects)).sum(axis=0)
        by_effect = by_polynomial.reshape(scaled.shape[1], -1).sum(axis=1)
        by_departure = self._trend @ weights @ self._departures

        by_length_scales = 2 / 3 * (squares - products) - 2 * by_effect - 2 * by_departure
        return np.array([by_amplitude, by_effect.sum(), by_departure.sum(), *by_length_scales])

    def _decay(self, distances: Floats) -> Floats:
        return np.exp(self._hyperparameters.log_amplitude - distances)
