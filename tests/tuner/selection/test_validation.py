"""Folds, and an assessment's figures."""

import numpy as np
import pytest

from tests.tuner.selection.planted import scenario_of
from tuner.selection.validation import assess_choices, random_folds


def test_folds_never_split_an_instance():
    instances = list("abcdefghijkl") * 3

    folds = random_folds(instances, count=4, seed=1)

    assert len(set(zip(instances, folds, strict=True))) == 12


def test_the_gap_closed_matches_a_direct_calculation():
    # Always taking m0 costs 1 + 3. These choices cost only the 1.
    scenario = scenario_of([[0], [1], [2], [3]], [[0, 5], [0, 5], [1, 0], [3, 0]])
    preferences = np.array([[0, 1], [0, 1], [0, 1], [1, 0]])

    assessment = assess_choices(scenario, preferences, seed=1)

    assert (assessment.best_single_regret, assessment.selector_regret) == (1, 0.25)
    assert assessment.gap_closed_interval is None  # four instances are too few
    assert repr(assessment) == (
        "Assessment(family='given', best_single='m0', beats_best_single=False, gap_closed=0.75)"
    )


@pytest.mark.parametrize(("count", "is_ahead"), [(7, False), (20, True)])
def test_even_the_oracle_needs_enough_instances_to_beat_the_single_best(count, is_ahead):
    losses = np.resize([[0, 1], [1, 0]], (count, 2))
    scenario = scenario_of(np.zeros((count, 1)), losses)

    assessment = assess_choices(scenario, scenario.losses, seed=1)

    assert assessment.gap_closed == 1
    assert assessment.beats_best_single is is_ahead
