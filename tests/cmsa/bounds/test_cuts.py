"""The LP bound by parametric minimum cut."""

import math

import pytest
from hypothesis import example, given, settings

from cmsa.bounds.cuts import newton_steps
from cmsa.model.problem import problem_from, unit_of
from instances import Instance, generate, load
from tests.brute_force import optimum, tiny_problems
from tests.cmsa.bounds.relaxation import NAMES, RATIOS, lp_optimum

# What costs nothing excludes the only requirement that is worth anything.
FREE_BUT_EXCLUDING = Instance.from_lists([0, 1, 1], [0, 0, 1], [[0], [1], [2]], exclusions=[(0, 2)])


def bounds_of(problem, guess=None):
    return [bracket.bound(problem.budget) for bracket in newton_steps(problem, guess)]


@pytest.mark.parametrize("guess", [None, 1e-9, 0.7, 5.0, 1e13])
@settings(max_examples=150)
@given(tiny_problems())
@example(tiny=(FREE_BUT_EXCLUDING, 1))
def test_every_cut_gives_a_valid_bound(guess, tiny):
    instance, budget = tiny

    bounds = bounds_of(problem_from(instance, budget), guess)

    assert min(bounds) * unit_of(instance.weights) >= optimum(instance, budget)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("ratio", RATIOS)
def test_the_last_cut_gives_the_lp_bound(name, ratio):
    instance = generate(name)
    problem = problem_from(instance, instance.budget_for(ratio))
    expected = lp_optimum(instance, problem.budget)

    assert bounds_of(problem)[-1] == math.floor(expected + 1e-7)


@pytest.mark.parametrize(("ratio", "bound"), [(0.3, 301_811), (0.7, 603_098)])
def test_the_lp_bound_of_the_papers_instance(data, ratio, bound):
    instance = load(data / "paper/a20000-15000-4000.txt")
    problem = problem_from(instance, instance.budget_for(ratio))

    assert min(bounds_of(problem)) == bound
