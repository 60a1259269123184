"""The order that the cases near a query give the methods."""

import numpy as np

from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours.estimates import estimate
from tuner.selection.neighbours.nearness import Nearness
from tuner.selection.scenario import Floats, Scenario


class NeighboursModel:
    def __init__(self, training: TrainingSet) -> None:
        self._training = training
        self._nearness = Nearness(training)

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return scenario.has_scaled_inputs

    def preferences(self, features: Floats) -> Floats:
        """Each method's place."""
        training = self._training
        neighbours = self._nearness.neighbours(features)

        orders = [estimate(training, near, training.regrets).order for near in neighbours]
        return np.argsort(orders, axis=1).astype(float)
