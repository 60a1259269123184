"""The families of model. Each predicts a loss for every method, or something that ranks as the losses do."""

from collections.abc import Callable
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import cdist
from sklearn import config_context
from sklearn.kernel_ridge import KernelRidge
from sklearn.tree import ExtraTreeRegressor

from tuner.selection.evidence import Evidence, Floats
from tuner.selection.logistic import LogisticDuels

_MAX_PAIRWISE_METHODS, _MAX_KERNEL_CASES = 12, 4000
_FAINT = 2.0**-10


class _Forest:
    """Extra trees, grown and asked one by one: on small tables, scikit-learn's forest spends most time on checks."""

    def __init__(
        self,
        inputs: Floats,
        targets: Floats,
        trees: int,
        seed: int,
        weights: Floats | None = None,
        **options: Any,
    ) -> None:
        self._scale = float(np.abs(targets).max()) or 1.0  # trees take a tiny variance for none
        points, scaled = (
            np.asfortranarray(inputs, dtype=np.float32),
            np.ascontiguousarray(targets / self._scale),
        )
        stream = np.random.RandomState(seed)
        with config_context(assume_finite=True, skip_parameter_validation=True):
            self._trees = [
                ExtraTreeRegressor(random_state=stream, **options)
                .fit(points, scaled, weights, check_input=False)
                .tree_
                for _ in range(trees)
            ]

    def predict(self, inputs: Floats) -> Floats:
        points = np.ascontiguousarray(inputs, dtype=np.float32)
        total = sum(tree.predict(points) for tree in self._trees)
        return np.reshape(total, (len(points), -1)) * (self._scale / len(self._trees))


class Models:
    """Every family on one body of evidence, each fitted when first asked."""

    def __init__(self, evidence: Evidence, seed: int, trees: int = 100) -> None:
        self._evidence, self._seed, self._trees = evidence, seed, trees
        raw = evidence.inputs()
        self._known = [np.sort(column[~np.isnan(column)]) for column in raw.T]
        self._levels = [np.linspace(0, 1, len(known)) for known in self._known]
        self._has_gaps = np.isnan(raw).any(axis=0)
        self._inputs = self._prepare(raw)

    def preferences(self, family: str, features: Floats) -> Floats:
        """For each case and method; lower is better."""
        return FAMILIES[family](self, self._evidence.inputs(features))

    def ranking(self, family: str, point: Floats) -> tuple[NDArray[np.intp], Floats]:
        """One case's methods in the family's order, and the forest's expected regrets made to agree with it."""
        order = np.argsort(self.preferences(family, point)[0], kind="stable")
        regrets = self._regret_forest.predict(self._prepare(self._evidence.inputs(point)))[0, order]
        return order, isotonic_regression(regrets / _FAINT).x

    def _prepare(self, raw: Floats) -> Floats:
        """Features as quantiles, which suits any scale. A missing one is the median, and is marked as missing."""
        quantiles = [
            np.interp(column, known, levels)
            if len(known) and known[0] < known[-1]
            else np.zeros(len(raw))
            for column, known, levels in zip(raw.T, self._known, self._levels, strict=True)
        ]
        return np.column_stack(
            [np.nan_to_num(np.array(quantiles).T, nan=0.5), np.isnan(raw[:, self._has_gaps])]
        )

    @cached_property
    def _regrets(self) -> Floats:
        """With each missing run predicted from the same method's other runs."""
        regrets = self._evidence.regrets.copy()
        worst = np.nanmax(regrets)
        for column in regrets.T:
            if (missing := np.isnan(column)).all():
                column[:] = worst
            elif missing.any():
                forest = _Forest(
                    self._inputs[~missing],
                    column[~missing, None],
                    self._trees // 3,
                    self._seed,
                    min_samples_leaf=2,
                )
                column[missing] = forest.predict(self._inputs[missing])[:, 0]
        return regrets

    @cached_property
    def _losses(self) -> Floats:
        return self._regrets + np.nan_to_num(self._evidence.delays)

    @cached_property
    def _centred_losses(self) -> Floats:
        return self._losses - self._losses.mean(axis=1, keepdims=True)

    @cached_property
    def _kernel_ridge(self) -> tuple[float, Floats]:
        distances = cdist(self._inputs, self._inputs, "cityblock")
        reach = float(distances.mean()) or 1.0
        targets = self._centred_losses - self._centred_losses.mean(axis=0)
        return reach, KernelRidge(kernel="precomputed").fit(
            np.exp(-distances / reach), targets
        ).dual_coef_

    @cached_property
    def _regret_forest(self) -> _Forest:
        """Split on the differences between methods. The regrets ride along, too faint to steer a split."""
        targets = np.hstack([_FAINT * self._regrets, self._centred_losses])
        return _Forest(
            self._inputs, targets, self._trees, self._seed, min_samples_leaf=2, max_features=0.5
        )

    @cached_property
    def _duels(self) -> dict[tuple[int, int], _Forest]:
        """For each pair of methods, who wins, with each case weighted by what a mistake would cost there."""
        duels = {}
        for one, other in combinations(range(len(self._evidence.methods)), 2):
            difference = self._losses[:, one] - self._losses[:, other]
            weights = np.abs(difference) / (np.abs(difference).max() or 1.0) + 1e-9
            trees = max(self._trees // len(self._evidence.methods) * 2, 10)
            duels[one, other] = _Forest(
                self._inputs,
                np.sign(difference)[:, None],
                trees,
                self._seed,
                weights,
                min_samples_leaf=3,
                max_features=0.3,
            )
        return duels

    @cached_property
    def _logistic(self) -> LogisticDuels:
        return LogisticDuels(self._evidence.inputs(), self._losses, self._seed)

    def _by_logistic(self, inputs: Floats) -> Floats:
        return self._logistic.preferences(inputs)

    def _by_forest(self, inputs: Floats) -> Floats:
        return self._regret_forest.predict(self._prepare(inputs))[:, -len(self._evidence.methods) :]

    def _by_duels(self, inputs: Floats) -> Floats:
        points, defeats = (
            self._prepare(inputs),
            np.zeros((len(inputs), len(self._evidence.methods))),
        )
        for (one, other), forest in self._duels.items():
            defeat = forest.predict(points)[:, 0]
            defeats[:, one] += defeat
            defeats[:, other] -= defeat
        return defeats

    def _by_kernel(self, inputs: Floats) -> Floats:
        reach, weights = self._kernel_ridge
        distances = cdist(self._prepare(inputs), self._inputs, "cityblock")
        return np.exp(-distances / reach) @ weights + self._centred_losses.mean(axis=0)

    def _by_blend(self, inputs: Floats) -> Floats:
        """The forest, the kernel and the pairwise votes, which are put on the scale of the losses."""
        votes = self._by_duels(inputs) / len(self._evidence.methods)
        return (
            self._by_forest(inputs)
            + self._by_kernel(inputs)
            + 2 * votes * np.abs(self._centred_losses).mean()
        )


FAMILIES: dict[str, Callable[[Models, Floats], Floats]] = {
    "logistic": Models._by_logistic,
    "pairwise": Models._by_duels,
    "blend": Models._by_blend,
    "forest": Models._by_forest,
    "kernel": Models._by_kernel,
}


def families_for(evidence: Evidence) -> list[str]:
    """In order of preference, where the evidence cannot tell them apart. Pairs and kernels grow quadratically."""
    has_few_pairs = len(evidence.methods) <= _MAX_PAIRWISE_METHODS
    has_few_cases = len(evidence.scores) <= _MAX_KERNEL_CASES
    suits = {
        "logistic": has_few_pairs and evidence.is_nrp,  # other tables' features may be on any scale
        "pairwise": has_few_pairs,
        "blend": has_few_pairs and has_few_cases,
        "kernel": has_few_cases,
    }
    return [family for family in FAMILIES if suits.get(family, True)]
