"""A scenario made ready for the models: no run is missing, and the inputs are on one scale."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from tuner.selection.missing_runs import is_seldom_run, worst_on_each_case
from tuner.selection.models.quantiles import QuantileScale
from tuner.selection.scenario import Floats, Mask, Scenario

TREES = 100

Fitted = TypeVar("Fitted")


class TrainingSet:
    """Each array has a row for each case, and is worked out once for all the families."""

    def __init__(self, scenario: Scenario, seed: int, trees: int = TREES) -> None:
        self.scenario = scenario
        self.seed = seed
        self.trees = trees  # the size of a forest; inner folds ask for a smaller one

        self.inputs = scenario.inputs(scenario.features)  # NaN where one is missing
        self._scale = QuantileScale(self.inputs)
        self.quantiles = self._scale.transform(self.inputs)

        self._models: dict[object, Any] = {}

    @property
    def method_count(self) -> int:
        return len(self.scenario.methods)

    @cached_property
    def regrets(self) -> Floats:
        """With each missing run imputed from the same method's other runs, if it has enough."""
        regrets = self.scenario.regrets.copy()
        worst = np.nanmax(regrets)
        worst_by_case = worst_on_each_case(regrets)[:, 0]

        for column, is_seldom in zip(regrets.T, is_seldom_run(regrets), strict=True):
            missing = np.isnan(column)
            if missing.all():
                column[:] = worst
            elif is_seldom:
                column[missing] = worst_by_case[missing]
            elif missing.any():
                column[missing] = self._imputed(column, missing)

        return regrets

    @cached_property
    def losses(self) -> Floats:
        return self.regrets + np.nan_to_num(self.scenario.tie_breaks)

    @cached_property
    def centred_losses(self) -> Floats:
        """Less each case's mean, so that they say how the methods differ and not how hard it is."""
        return self.losses - self.losses.mean(axis=1, keepdims=True)

    def quantiles_of(self, features: Floats) -> Floats:
        """Other rows of features, on the scale of `quantiles`."""
        return self._scale.transform(self.scenario.inputs(features))

    def fitted(self, family: Callable[["TrainingSet"], Fitted]) -> Fitted:
        """A family's model of this set. It is fitted once, so that a blend can share its parts."""
        if family not in self._models:
            self._models[family] = family(self)

        return self._models[family]

    def _imputed(self, regrets: Floats, missing: Mask) -> Floats:
        from tuner.selection.models.trees import ExtraTrees  # start-up time: scikit-learn

        forest = ExtraTrees(self.trees // 3, self.seed, min_samples_leaf=2)
        forest.fit(self.quantiles[~missing], regrets[~missing, np.newaxis])

        return forest.predict(self.quantiles[missing])[:, 0]
