"""The LP bound, by cuts and by levelling, and the fixing that rests on it."""

import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from scipy.optimize import linprog

from cmsa.bounds.cuts import newton_steps
from cmsa.bounds.levelling import Levelling
from cmsa.model.closures import closures_of
from cmsa.model.problem import problem_from, unit_of
from instances import Instance, generate, load
from tests.brute_force import optimum, releases, tiny_problems


def lp_optimum(instance, budget):
    pairs = [(j, instance.m + i) for j, i in instance.requests]
    pairs += [(instance.m + after, instance.m + before) for before, after in instance.prerequisites]
    unit = np.eye(instance.m + instance.n)
    rows = [*(unit[a] - unit[b] for a, b in pairs), np.r_[np.zeros(instance.m), instance.costs]]
    return -linprog(
        np.r_[-instance.weights, np.zeros(instance.n)],
        rows,
        [0] * len(pairs) + [budget],
        bounds=(0, 1),
    ).fun


@pytest.mark.parametrize("guess", [None, 1e-9, 0.7, 5.0, 1e13])
@settings(max_examples=150)
@given(tiny_problems())
@example(tiny=(Instance.from_lists([0, 1, 1], [0, 0, 1], [[0], [1], [2]], exclusions=[(0, 2)]), 1))
def test_every_cut_gives_a_valid_bound(guess, tiny):
    problem = problem_from(*tiny)
    bounds = [
        bracket.bound(problem.budget) * unit_of(tiny[0].weights)
        for bracket in newton_steps(problem, guess)
    ]
    assert min(bounds) >= optimum(*tiny)


@pytest.mark.parametrize("passes", [0, 1, 30])
@settings(max_examples=200)
@given(tiny_problems())
def test_fixing_keeps_every_release_that_is_good_enough(passes, tiny):
    (instance, budget), problem = tiny, problem_from(*tiny)
    levelling = Levelling(problem, closures_of(problem))
    levelling.improve(passes)
    prices, unit = levelling.prices(), unit_of(instance.weights)
    for cost, value, served in releases(instance):
        if cost <= budget:
            certain, possible = prices.fixings(value // unit)
            assert value // unit <= prices.bound
            assert set(np.flatnonzero(certain)) <= served <= set(np.flatnonzero(possible))


@pytest.mark.parametrize(
    "name", ["a120-90-24", "b120-90-90", "c120-30-24,costs=0..5", "f60-50-200"]
)
@pytest.mark.parametrize("ratio", [0.2, 0.6])
def test_cuts_and_levelling_reach_the_lp_bound(name, ratio):
    instance = generate(name)
    problem = problem_from(instance, instance.budget_for(ratio))
    expected = lp_optimum(instance, problem.budget)
    *_, bracket = newton_steps(problem)
    assert bracket.bound(problem.budget) == math.floor(expected + 1e-7)
    levelling = Levelling(problem, closures_of(problem))
    levelling.improve(1000)
    assert levelling.prices().bound == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("ratio", "bound"), [(0.3, 301_811), (0.7, 603_098)])
def test_the_lp_bound_of_the_papers_instance(data, ratio, bound):
    instance = load(data / "paper/a20000-15000-4000.txt")
    problem = problem_from(instance, instance.budget_for(ratio))
    assert min(bracket.bound(problem.budget) for bracket in newton_steps(problem)) == bound
