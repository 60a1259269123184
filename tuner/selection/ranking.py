"""Ranking the methods for a query: by a model where one earns it, and else by their means."""

from collections.abc import Sequence
from typing import ClassVar, Protocol, TypedDict

import numpy as np
from numpy.typing import NDArray

from tuner.selection.assessment import Assessment
from tuner.selection.missing_runs import means_over_all_cases
from tuner.selection.models.families import family_named
from tuner.selection.models.training import TrainingSet
from tuner.selection.scenario import Floats, Scenario
from tuner.selection.validation import assess_quickly

# Queries at once. Each call of a tree is costly, but a kernel's memory grows with the batch.
_BATCH_SIZE = 1000


class RankedMethod(TypedDict):
    """A method's label and its expected regret. Users get it as the plain dict that it is."""

    method: str
    regret: float


Ranking = list[RankedMethod]  # the most preferred first


class Ranker(Protocol):
    is_fallback: ClassVar[bool]

    @property
    def reason(self) -> str:
        """How it ranks and why, for the log."""

    def rank(self, queries: Floats) -> list[Ranking]:
        """The methods for each row of features."""


def ranker_for(
    scenario: Scenario, methods: Sequence[str], assessments: list[Assessment], seed: int
) -> Ranker:
    """What cross-validation supports among these methods. They are assessed now if need be."""
    narrowed = scenario.among(methods)

    matching = [each for each in assessments if set(each.methods) == set(methods)]
    assessment = matching[0] if matching else assess_quickly(narrowed, seed)

    if assessment.beats_best_single:
        return ModelRanker(narrowed, assessment, seed)

    return SingleBestRanker(narrowed, assessment)


class SingleBestRanker:
    """By the means over all cases, whatever the query, so that the single best solver leads."""

    is_fallback: ClassVar[bool] = True

    def __init__(self, scenario: Scenario, assessment: Assessment) -> None:
        self._scenario = scenario
        self._assessment = assessment

    @property
    def reason(self) -> str:
        single_best = self._assessment.best_single
        return f"falls back on {single_best}, the best single method, which no model beat"

    def rank(self, queries: Floats) -> list[Ranking]:
        mean_losses = means_over_all_cases(self._scenario.losses)
        mean_regrets = means_over_all_cases(self._scenario.regrets)

        order = np.argsort(mean_losses, kind="stable")
        return [_ranking(self._scenario.methods, order, mean_regrets[order]) for _ in queries]


class ModelRanker:
    """In the order of the assessment's family, with the regrets that the forest expects."""

    is_fallback: ClassVar[bool] = False

    def __init__(self, scenario: Scenario, assessment: Assessment, seed: int) -> None:
        from tuner.selection.models.forest import ForestModel  # start-up time: scikit-learn

        self._methods = scenario.methods
        self._assessment = assessment

        training = TrainingSet(scenario, seed)
        self._model = training.fitted(family_named(assessment.family))
        self._forest = training.fitted(ForestModel)

    @property
    def reason(self) -> str:
        family = self._assessment.family
        single_best = self._assessment.best_single
        return f"asks its {family} model, which beat {single_best}, the best single method"

    def rank(self, queries: Floats) -> list[Ranking]:
        rankings = []
        for start in range(0, len(queries), _BATCH_SIZE):
            batch = queries[start : start + _BATCH_SIZE]
            orders = np.argsort(self._model.preferences(batch), kind="stable")
            regrets = self._forest.regrets_along(batch, orders)

            for order, row in zip(orders, regrets, strict=True):
                rankings.append(_ranking(self._methods, order, row))

        return rankings


def _ranking(methods: list[str], order: NDArray[np.intp], regrets: Floats) -> Ranking:
    return [
        RankedMethod(method=methods[column], regret=float(regret))
        for column, regret in zip(order, regrets, strict=True)
    ]
