"""One forest that predicts every method's loss."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression

from tuner.selection.models.training import TrainingSet
from tuner.selection.models.trees import ExtraTrees
from tuner.selection.scenario import Floats, Scenario

_REGRET_WEIGHT = 2.0**-10  # a power of two, so that undoing it is exact


class ForestModel:
    """Extra trees that split on the differences between methods.

    The regrets ride along as further outputs, too faint to steer a split.
    """

    def __init__(self, training: TrainingSet) -> None:
        self._training = training

        targets = np.hstack([_REGRET_WEIGHT * training.regrets, training.centred_losses])
        self._trees = ExtraTrees(
            training.trees, training.seed, min_samples_leaf=2, max_features=0.5
        )
        self._trees.fit(training.quantiles, targets)

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return True

    def preferences(self, features: Floats) -> Floats:
        _, centred_losses = self._predict(features)
        return centred_losses

    def regrets_along(self, features: Floats, orders: NDArray[np.intp]) -> Floats:
        """Each row's expected regrets in an order of the methods, and made to agree with it.

        The order may be another family's. Isotonic regression gives the nearest regrets that never
        fall along it.
        """
        regrets, _ = self._predict(features)
        ordered = np.take_along_axis(regrets, orders, axis=1)

        return np.array([isotonic_regression(row).x for row in ordered])

    def _predict(self, features: Floats) -> tuple[Floats, Floats]:
        outputs = self._trees.predict(self._training.quantiles_of(features))
        faint_regrets, centred_losses = np.hsplit(outputs, 2)

        return faint_regrets / _REGRET_WEIGHT, centred_losses
