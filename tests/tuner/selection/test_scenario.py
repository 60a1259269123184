"""Regrets, and narrowing a scenario to some of its methods."""

from math import nan

import pytest
from numpy.testing import assert_array_equal

from tests.tuner.selection.planted import scenario_of
from tuner import InputError

SCENARIO = scenario_of([[1], [2], [3]], [[5, 7, 1], [4, nan, 6], [nan, 2, nan]])


def test_regret_is_the_difference_from_the_best_run():
    assert_array_equal(SCENARIO.regrets, [[4, 6, 0], [0, nan, 2], [nan, 0, nan]])


def test_among_keeps_the_cases_that_tell_the_methods_apart():
    narrowed = SCENARIO.among(["m1", "m0"])

    assert narrowed.methods == ["m0", "m1"]
    assert narrowed.instances == ["i0"]
    assert narrowed.regrets.tolist() == [[0, 2]]


def test_a_method_that_never_met_another_is_refused():
    scenario = scenario_of([[1], [2]], [[1, 2, nan], [nan, nan, 3]])

    with pytest.raises(InputError, match="'m2' was never run on the same instance as another"):
        scenario.trainable_part()
