"""How near the predicted regrets come on unseen instances, and how wide their intervals must be."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tuner.selection.assessment import NEIGHBOURS, Assessment
from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours.estimates import estimate, estimate_along, intervals
from tuner.selection.neighbours.nearness import Nearness
from tuner.selection.scenario import Floats, Scenario

_COVERAGE = 0.8
_TAILS = np.arange(2, 31) / 100


def with_accuracy(
    assessment: Assessment,
    scenario: Scenario,
    folds: NDArray[np.int64],
    preferences: Floats,
    seed: int,
) -> Assessment:
    """`preferences` are those of the assessment's family, each from the other folds."""
    predicted = np.zeros_like(scenario.scores)
    overall_means = np.zeros_like(scenario.scores)
    ends = np.zeros((len(_TAILS), 2, *scenario.scores.shape))

    for fold in np.unique(folds):
        held_out = np.flatnonzero(folds == fold)
        training = TrainingSet(scenario.of_cases(folds != fold), seed)
        overall_means[held_out] = training.regrets.mean(axis=0)

        neighbours = Nearness(training).neighbours(scenario.features[held_out])
        for case, near in zip(held_out, neighbours, strict=True):
            if assessment.family == NEIGHBOURS:
                predicted[case] = estimate(training, near, training.regrets).regrets
            else:
                predicted[case] = estimate_along(training, near, preferences[case]).regrets

            ends[:, :, case] = intervals(near, training.regrets, predicted[case], _TAILS)

    was_run = ~np.isnan(scenario.scores)
    measured = scenario.regrets[was_run]
    tail, coverage = _calibrated(ends[:, 0, was_run], ends[:, 1, was_run], measured)

    return replace(
        assessment,
        regret_error=float(np.abs(predicted[was_run] - measured).mean()),
        overall_means_error=float(np.abs(overall_means[was_run] - measured).mean()),
        interval_tail=tail,
        interval_coverage=coverage,
    )


def _calibrated(lower: Floats, upper: Floats, measured: Floats) -> tuple[float, float]:
    """The tail whose intervals hold 80 %, and the share that they hold in all.

    An interval of no width, as for a method that always ties, is nearly always right. It must not
    make up for others that are too narrow, so it has no say in the tail.
    """
    holds = (lower <= measured) & (measured <= upper)
    has_width = lower < upper

    coverages = (holds & has_width).sum(axis=1) / has_width.sum(axis=1).clip(1)
    best = np.abs(coverages - _COVERAGE).argmin()
    return float(_TAILS[best]), float(holds[best].mean())
