"""Cost-sensitive pairwise classifiers, made of trees."""

from itertools import combinations

import numpy as np

from tuner.selection.models.training import TrainingSet
from tuner.selection.models.trees import ExtraTrees
from tuner.selection.scenario import Floats, Scenario

_MAX_METHODS = 12  # the pairs grow quadratically
_LEAST_TREES = 10
_LEAST_WEIGHT = 1e-9  # so that a pair that always ties still has cases to fit


class PairwiseModel:
    """For each pair of methods, a forest votes on which of the two loses."""

    def __init__(self, training: TrainingSet) -> None:
        self._training = training
        self._classifiers = {
            (one, other): _fit_classifier(training, one, other)
            for one, other in combinations(range(training.method_count), 2)
        }

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return len(scenario.methods) <= _MAX_METHODS

    def preferences(self, features: Floats) -> Floats:
        """The votes against each method, less those for it."""
        points = self._training.quantiles_of(features)

        votes_against = np.zeros((len(features), self._training.method_count))
        for (one, other), classifier in self._classifiers.items():
            vote = classifier.predict(points)[:, 0]
            votes_against[:, one] += vote
            votes_against[:, other] -= vote

        return votes_against


def _fit_classifier(training: TrainingSet, one: int, other: int) -> ExtraTrees:
    """It predicts from −1, where `one` wins, to 1. A case weighs what a mistake would cost."""
    differences = training.losses[:, one] - training.losses[:, other]
    costs = np.abs(differences)
    weights = costs / (costs.max() or 1.0) + _LEAST_WEIGHT

    # Over all its pairs, each method gets about two forests' worth of trees.
    trees = max(training.trees // training.method_count * 2, _LEAST_TREES)
    classifier = ExtraTrees(trees, training.seed, min_samples_leaf=3, max_features=0.3)
    classifier.fit(training.quantiles, np.sign(differences)[:, np.newaxis], weights)

    return classifier
