"""A Gaussian process with block effects, which scikit-learn's regressor cannot express.

The transformed score of candidate c on block b is

    y_cb = q_c + μ_b + ε_cb

    q ~ N(0, K)     the candidates' quality, where K = k(X, X) + nugget · I at their points X
    μ_b             the block's level, which is unknown and has a flat prior
    ε ~ N(0, σ²/w)  a run's noise, where w is its block's weight

Integrating the levels out leaves only differences within a block. Let Z map each run to its
candidate, and let P subtract from each run the mean of its block and apply the block's weight.
Then the runs enter through

    A = ZᵀPZ,   t = ZᵀPy,   s = yᵀPy,   ν = runs − blocks

so the work is cubic in the candidates, however many runs they have. A is singular, since the
overall level is unknowable, so nothing inverts it. Instead, with

    M = I + AK / σ²,   α = M⁻¹t / σ²,   G = M⁻¹A / σ²

the posterior of q has mean Kα and covariance K − KGK.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, optimize

from tuner.search.model.hyperparameters import PRIOR_WIDTH, Hyperparameters
from tuner.search.model.kernel import Embedding, Inputs, inputs_of
from tuner.statistics import Floats

_MAX_EVALUATIONS = 12  # of a fit; few, since the next one carries on from it
_BOUND_BELOW_PRIOR = 6  # of each hyperparameter's logarithm
_BOUND_ABOVE_PRIOR = 4


@dataclass(frozen=True)
class Observations:
    """All that the runs say of the candidates, once the blocks' levels are taken out."""

    inputs: Inputs  # X, whose first point is the default
    information: Floats  # A
    totals: Floats  # t
    sum_of_squares: float  # s
    degrees_of_freedom: float  # ν

    @classmethod
    def from_scores(
        cls, points: Floats, scores: Floats, was_run: NDArray[np.bool_], block_weights: Floats
    ) -> Self:
        """From tables of candidates by blocks. A run that was not made must have a score of 0."""
        incidence = was_run.astype(float)
        block_sizes = np.maximum(incidence.sum(axis=0), 1)

        block_means = scores.sum(axis=0) / block_sizes
        centred = (scores - block_means) * incidence

        weighted = incidence * block_weights
        information = np.diag(weighted.sum(axis=1)) - (weighted / block_sizes) @ incidence.T

        return cls(
            inputs=inputs_of(points, origin=points[0]),
            information=information,
            totals=centred @ block_weights,
            sum_of_squares=float((centred**2 @ block_weights).sum()),
            degrees_of_freedom=float((block_sizes - 1).sum()),
        )


class Posterior:
    """The process, given the observations, at fixed hyperparameters."""

    def __init__(self, observations: Observations, hyperparameters: Hyperparameters) -> None:
        self.observations = observations
        self.hyperparameters = hyperparameters

        identity = np.eye(len(observations.totals))
        noise = hyperparameters.noise

        self.embedding = Embedding(observations.inputs, hyperparameters)
        smooth_covariance = self.embedding.covariance(self.embedding)  # k(X, X)
        self._prior_covariance = smooth_covariance + hyperparameters.nugget * identity  # K

        system = identity + observations.information @ self._prior_covariance / noise  # M
        self._factors = linalg.lu_factor(system)
        self.weights = linalg.lu_solve(self._factors, observations.totals / noise)  # α
        self.precision = linalg.lu_solve(self._factors, observations.information / noise)  # G

    @cached_property
    def mean(self) -> Floats:
        """Of the observed candidates' quality: m = Kα."""
        return self._prior_covariance @ self.weights

    @cached_property
    def covariance(self) -> Floats:
        """Of the observed candidates' quality: K − KGK."""
        prior = self._prior_covariance
        return prior - prior @ self.precision @ prior

    @cached_property
    def variance_about_mean(self) -> Floats:
        """Of each candidate's difference from the mean q̄ of them all.

        Var(q_i − q̄) = Var q_i + Var q̄ − 2 Cov(q_i, q̄)
        """
        covariance = self.covariance
        variance = np.diag(covariance) + covariance.mean() - 2 * covariance.mean(axis=0)
        return variance.clip(0)

    def deviance(self) -> float:
        """−2 log p(y | hyperparameters), up to a constant:

        (s − tᵀm) / σ²  +  log det M  +  ν log σ²
        """
        observations = self.observations
        unexplained = observations.sum_of_squares - observations.totals @ self.mean

        triangular_factors, _ = self._factors
        log_determinant = np.log(np.abs(np.diag(triangular_factors))).sum()

        return (
            unexplained / self.hyperparameters.noise
            + log_determinant
            + observations.degrees_of_freedom * self.hyperparameters.log_noise
        )

    def deviance_gradient(self) -> Floats:
        """In the hyperparameters' logarithms, in the order of their vector.

        For any θ that K depends on, it is Σ_ij W_ij ∂K_ij/∂θ, where W = G − ααᵀ.
        """
        by_covariance = self.precision - np.outer(self.weights, self.weights)  # W

        by_kernel = self.embedding.gradient(by_covariance)
        by_nugget = self.hyperparameters.nugget * np.trace(by_covariance)
        return np.array([*by_kernel, by_nugget, self._noise_derivative()])

    def _noise_derivative(self) -> float:
        """∂ deviance / ∂ log σ² = ν − |P(y − Zm)|² / σ² − trace GK."""
        observations = self.observations
        residual_squares = (
            observations.sum_of_squares
            - 2 * observations.totals @ self.mean
            + self.mean @ observations.information @ self.mean
        )

        return (
            observations.degrees_of_freedom
            - residual_squares / self.hyperparameters.noise
            - np.sum(self.precision * self._prior_covariance)
        )


class Prediction:
    """The posterior of the smooth part of quality at new points X*, where k* = k(X*, X).

    `losses` are taken as known, and off the mean.
    """

    def __init__(self, posterior: Posterior, points: Floats, losses: Floats | float = 0.0) -> None:
        self._posterior = posterior
        self._losses = losses
        self._hyperparameters = posterior.hyperparameters

        inputs = inputs_of(points, origin=posterior.observations.inputs.points[0])
        self._embedding = Embedding(inputs, self._hyperparameters)
        self._with_observed = self._embedding.covariance(posterior.embedding)

    @cached_property
    def mean(self) -> Floats:
        """k*α"""
        return self._with_observed @ self._posterior.weights - self._losses

    @cached_property
    def variance(self) -> Floats:
        """The diagonal of the covariance, k(X*, X*) − k*Gk*ᵀ."""
        explained = (self._weighted * self._with_observed).sum(axis=1)
        return self._embedding.variance() - explained

    @property
    def run_variance(self) -> float:
        """Of a single run around the smooth part."""
        return self._hyperparameters.nugget + self._hyperparameters.noise

    def covariance_with(self, index: int) -> Floats:
        """One column of the covariance. Few are needed, so the whole is never made."""
        prior = self._embedding.covariance(self._embedding, [index])
        return prior[:, 0] - self._weighted @ self._with_observed[index]

    @cached_property
    def _weighted(self) -> Floats:
        """k*G"""
        return self._with_observed @ self._posterior.precision


def negative_log_posterior(
    vector: Floats, observations: Observations, prior_mean: Floats
) -> tuple[float, Floats]:
    """Of the hyperparameters' logarithms θ, up to a constant, with its gradient:

    ½ deviance(θ)  +  ½ |(θ − prior mean) / prior width|²
    """
    posterior = Posterior(observations, Hyperparameters.from_vector(vector))
    standardised = (vector - prior_mean) / PRIOR_WIDTH

    value = (posterior.deviance() + standardised @ standardised) / 2
    gradient = posterior.deviance_gradient() / 2 + standardised / PRIOR_WIDTH
    return float(value), gradient


def fit_hyperparameters(observations: Observations, start: Hyperparameters) -> Hyperparameters:
    """A few steps of L-BFGS-B from `start` towards the most probable ones."""
    input_count = observations.inputs.points.shape[1]
    prior_mean = Hyperparameters.prior_mean(input_count).as_vector()
    bounds = [(mean - _BOUND_BELOW_PRIOR, mean + _BOUND_ABOVE_PRIOR) for mean in prior_mean]

    found = optimize.minimize(
        negative_log_posterior,
        start.as_vector(),
        args=(observations, prior_mean),
        method="L-BFGS-B",
        jac=True,
        bounds=bounds,
        options={"maxfun": _MAX_EVALUATIONS},
    )
    return Hyperparameters.from_vector(found.x)
