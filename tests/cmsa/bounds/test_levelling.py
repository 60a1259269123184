"""The bound by levelling, and the fixing that rests on it."""

import numpy as np
import pytest
from hypothesis import given, settings

from cmsa.bounds.levelling import Levelling
from cmsa.model.closures import closures_of
from cmsa.model.problem import problem_from, unit_of
from instances import generate
from tests.brute_force import releases, tiny_problems
from tests.cmsa.bounds.relaxation import NAMES, RATIOS, lp_optimum


def prices_after(passes, problem):
    levelling = Levelling(problem, closures_of(problem))
    levelling.improve(passes)
    return levelling.prices()


@pytest.mark.parametrize("passes", [0, 1, 30])
@settings(max_examples=200)
@given(tiny_problems())
def test_fixing_keeps_every_release_that_is_good_enough(passes, tiny):
    instance, budget = tiny
    unit = unit_of(instance.weights)

    prices = prices_after(passes, problem_from(instance, budget))

    for cost, value, served in releases(instance):
        if cost <= budget:
            certain, possible = prices.fixings(value // unit)
            assert value // unit <= prices.bound
            assert set(np.flatnonzero(certain)) <= served <= set(np.flatnonzero(possible))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("ratio", RATIOS)
def test_levelling_reaches_the_lp_bound(name, ratio):
    instance = generate(name)
    problem = problem_from(instance, instance.budget_for(ratio))
    expected = lp_optimum(instance, problem.budget)

    assert prices_after(1000, problem).bound == pytest.approx(expected, rel=1e-6)
