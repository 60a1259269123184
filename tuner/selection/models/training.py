"""A scenario made ready for the models: no run is missing, and the inputs are on one scale."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from tuner.selection.missing_runs import is_seldom_run, means_over_all_cases, worst_on_each_case
from tuner.selection.models.quantiles import QuantileScale
from tuner.selection.scenario import Floats, Mask, Scenario

TREES = 100
_LEAST_SHARE = 1e-3  # of a limit; less is as good as none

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

    @cached_property
    def log_limit_shares(self) -> Floats:
        """A missing run is taken to spend its whole limit."""
        return np.log(np.nan_to_num(self.scenario.limit_shares, nan=1).clip(_LEAST_SHARE))

    @cached_property
    def single_best(self) -> int:
        """The column of the method with the least mean loss."""
        return int(means_over_all_cases(self.scenario.losses).argmin())

    @cached_property
    def points(self) -> Floats:
        return self.points_of(self.scenario.features)

    def points_of(self, features: Floats) -> Floats:
        """Inputs on their own scale where it can be trusted, and else as quantiles."""
        if not self.scenario.has_scaled_inputs:
            return self.quantiles_of(features)

        inputs = self.scenario.inputs(features)
        return np.where(np.isnan(inputs), np.median(self.inputs, axis=0), inputs)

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
