"""Cost-sensitive pairwise classifiers, by kernel logistic regression.

Being smooth, they find the edge of a method's reach from fewer cases than trees need.
"""

from collections.abc import Callable
from functools import partial
from itertools import combinations

import numpy as np
from sklearn.kernel_approximation import Nystroem
from sklearn.linear_model import LogisticRegression

from tuner.selection.models.pairwise import PairwiseModel
from tuner.selection.models.training import TrainingSet
from tuner.selection.scenario import Floats, Scenario

_N_COMPONENTS = 120
_GAMMA = 0.3  # of the RBF kernel, before it is divided by the number of inputs
_C = 20.0  # the inverse of the regularisation's strength
_LEAST_DEVIATION = 1e-9

# For each point, the chance that the first method of a pair loses.
Classifier = Callable[[Floats], Floats]


class LogisticModel:
    """On standardised inputs, with Nyström's approximation of the kernel."""

    def __init__(self, training: TrainingSet) -> None:
        self._scenario = training.scenario

        known = np.ma.masked_invalid(training.inputs)
        self._medians = np.ma.median(known, axis=0).filled(0)
        self._deviations = known.std(axis=0).filled(0)
        self._deviations[self._deviations < _LEAST_DEVIATION] = np.inf  # a constant says nothing

        case_count, input_count = training.inputs.shape
        self._feature_map = Nystroem(
            gamma=_GAMMA / input_count,
            n_components=min(_N_COMPONENTS, case_count),
            random_state=training.seed,
        )
        points = self._feature_map.fit_transform(self._standardised(training.inputs))

        self._classifiers: dict[tuple[int, int], Classifier] = {}
        for one, other in combinations(range(training.method_count), 2):
            differences = training.losses[:, one] - training.losses[:, other]
            self._classifiers[one, other] = _fit_classifier(points, differences)

    @classmethod
    def suits(cls, scenario: Scenario) -> bool:
        return scenario.has_scaled_inputs and PairwiseModel.suits(scenario)

    def preferences(self, features: Floats) -> Floats:
        """The pairs that each method loses, plus its likeliest defeat to settle a circle."""
        inputs = self._scenario.inputs(features)
        points = self._feature_map.transform(self._standardised(inputs))

        method_count = len(self._scenario.methods)
        defeat_chances = np.zeros((len(features), method_count, method_count))
        for (one, other), classifier in self._classifiers.items():
            chances = classifier(points)
            defeat_chances[:, one, other] = chances
            defeat_chances[:, other, one] = 1 - chances

        pairs_lost = (defeat_chances > 0.5).sum(axis=2)
        return pairs_lost + defeat_chances.max(axis=2)

    def _standardised(self, inputs: Floats) -> Floats:
        """A missing input is the median."""
        return np.nan_to_num((inputs - self._medians) / self._deviations)


def _fit_classifier(points: Floats, differences: Floats) -> Classifier:
    """From the first method's losses less the second's. A case weighs what a mistake would cost."""
    if differences.min() >= 0 or differences.max() <= 0:
        # One of the two never won, so the chance is 0 or 1; or a half, if they always tied.
        return partial(_constant_chances, float(np.sign(differences.sum()) + 1) / 2)

    costs = np.abs(differences)
    regression = LogisticRegression(C=_C, solver="newton-cholesky")
    regression.fit(points, differences > 0, sample_weight=costs / costs.mean())

    return partial(_predicted_chances, regression)


def _constant_chances(chance: float, points: Floats) -> Floats:
    return np.full(len(points), chance)


def _predicted_chances(regression: LogisticRegression, points: Floats) -> Floats:
    return regression.predict_proba(points)[:, 1]
