"""Ranking the methods for a query: by a model where one earns it, and else by their means."""

from collections.abc import Iterator
from typing import ClassVar, Protocol, TypedDict

import numpy as np

from tuner.selection.assessment import NEIGHBOURS, Assessment
from tuner.selection.missing_runs import means_over_all_cases
from tuner.selection.models.families import family_named
from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours.estimates import Estimate, estimate, estimate_along, intervals
from tuner.selection.neighbours.forest import Forest
from tuner.selection.neighbours.nearness import Nearness, Neighbours, everyone
from tuner.selection.ranges import MeasuredRanges
from tuner.selection.scenario import Floats, Scenario

# Queries at once. Each call of a tree is costly, but a kernel's memory grows with the batch.
_BATCH_SIZE = 1000
_PLAIN_TAIL = 0.1  # of an 80 % interval, where cross-validation has not set one


class RankedMethod(TypedDict):
    """What to expect of a method. Users get it as the plain dict that it is."""

    method: str
    regret: float
    interval: list[float]
    limit_share: float | None


Ranking = list[RankedMethod]  # the most preferred first


class Ranker(Protocol):
    is_fallback: ClassVar[bool]

    @property
    def reason(self) -> str:
        """How it ranks and why, for the log."""

    def rank(self, queries: Floats) -> list[Ranking]:
        """The methods for each row of features."""


def ranker_for(
    scenario: Scenario, assessment: Assessment, forest: Forest | None, seed: int
) -> Ranker:
    """What the assessment supports. Without a `forest`, one is grown if need be."""
    training = TrainingSet(scenario, seed)

    if not assessment.is_model_used:
        return SingleBestRanker(training)
    if assessment.family == NEIGHBOURS:
        return NeighboursRanker(training, assessment, forest)

    return FamilyRanker(training, assessment)


class SingleBestRanker:
    """By the means over all cases, whatever the query, so that the single best solver leads."""

    is_fallback: ClassVar[bool] = True

    def __init__(self, training: TrainingSet) -> None:
        self._training = training

    @property
    def reason(self) -> str:
        single_best = self._training.scenario.methods[self._training.single_best]
        return f"falls back on {single_best}, the best single method, which no model beat"

    def rank(self, queries: Floats) -> list[Ranking]:
        training = self._training
        order = np.argsort(means_over_all_cases(training.scenario.losses), kind="stable")
        means = Estimate(order, means_over_all_cases(training.scenario.regrets))

        ranking = _ranking(training, means, everyone(training), training.regrets, _PLAIN_TAIL)
        return [[entry.copy() for entry in ranking] for _ in queries]


class NeighboursRanker:
    """By the regrets on the cases near the query."""

    is_fallback: ClassVar[bool] = False

    def __init__(
        self, training: TrainingSet, assessment: Assessment, forest: Forest | None
    ) -> None:
        self._training = training
        self._tail = assessment.interval_tail or _PLAIN_TAIL
        self._nearness = Nearness(training, forest)
        self._ranges = MeasuredRanges(training.scenario)

    @property
    def reason(self) -> str:
        single_best = self._training.scenario.methods[self._training.single_best]
        return f"asks the cases near the query whether to leave {single_best}"

    def rank(self, queries: Floats) -> list[Ranking]:
        return self.rank_by(queries, self._training.regrets)

    def rank_by(self, queries: Floats, regrets: Floats) -> list[Ranking]:
        """As `rank`, with other regrets for the same cases. Where one is NaN, the usual stands."""
        regrets = np.where(np.isnan(regrets), self._training.regrets, regrets)

        rankings = []
        for batch in _batches(queries):
            for query, near in zip(batch, self._nearness.neighbours(batch), strict=True):
                is_measured = not self._ranges.warnings_for(query)  # speed is not worth a guess
                expected = estimate(self._training, near, regrets, trusts_speed=is_measured)
                rankings.append(_ranking(self._training, expected, near, regrets, self._tail))

        return rankings


class FamilyRanker:
    """In the order of the assessment's family, with the regrets of the cases near the query."""

    is_fallback: ClassVar[bool] = False

    def __init__(self, training: TrainingSet, assessment: Assessment) -> None:
        self._training = training
        self._assessment = assessment
        self._model = training.fitted(family_named(assessment.family))
        self._nearness = Nearness(training)

    @property
    def reason(self) -> str:
        family = self._assessment.family
        single_best = self._assessment.best_single
        return f"asks its {family} model, which beat {single_best}, the best single method"

    def rank(self, queries: Floats) -> list[Ranking]:
        training = self._training
        tail = self._assessment.interval_tail or _PLAIN_TAIL

        rankings = []
        for batch in _batches(queries):
            neighbours = self._nearness.neighbours(batch)
            for preferences, near in zip(self._model.preferences(batch), neighbours, strict=True):
                expected = estimate_along(training, near, preferences)
                rankings.append(_ranking(training, expected, near, training.regrets, tail))

        return rankings


def _batches(queries: Floats) -> Iterator[Floats]:
    for start in range(0, len(queries), _BATCH_SIZE):
        yield queries[start : start + _BATCH_SIZE]


def _ranking(
    training: TrainingSet, expected: Estimate, near: Neighbours, regrets: Floats, tail: float
) -> Ranking:
    (ends,) = intervals(near, regrets, expected.regrets, np.array([tail]))
    shares = expected.limit_shares

    return [
        RankedMethod(
            method=training.scenario.methods[column],
            regret=float(expected.regrets[column]),
            interval=ends[:, column].tolist(),
            limit_share=None if shares is None else float(shares[column]),
        )
        for column in expected.order
    ]
