"""Kernel ridge regression on the losses."""

import numpy as np
from scipy.spatial.distance import cdist
from sklearn.kernel_ridge import KernelRidge

from tuner.selection.models.training import TrainingSet
from tuner.selection.scenario import Floats, Scenario

_MAX_CASES = 4000  # the kernel matrix grows quadratically


class KernelModel:
    """With the Laplacian kernel exp(−‖x − x′‖₁ / ℓ), where ℓ is the cases' mean distance."""

    def __init__(self, training: TrainingSet) -> None:
        self._training = training

        distances = self._distances(training.quantiles)
        self._length_scale = float(distances.mean()) or 1.0

        # KernelRidge fits no intercept.
        self._intercepts = training.centred_losses.mean(axis=0)
        targets = training.centred_losses - self._intercepts

        ridge = KernelRidge(kernel="precomputed").fit(self._kernel(distances), targets)
        self._dual_coef = ridge.dual_coef_

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return len(scenario.instances) <= _MAX_CASES

    def preferences(self, features: Floats) -> Floats:
        distances = self._distances(self._training.quantiles_of(features))
        return self._kernel(distances) @ self._dual_coef + self._intercepts

    def _distances(self, points: Floats) -> Floats:
        return cdist(points, self._training.quantiles, "cityblock")

    def _kernel(self, distances: Floats) -> Floats:
        return np.exp(-distances / self._length_scale)
