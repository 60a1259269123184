"""The loop as a user meets it: on another problem, and with a strategy that is wrong."""

import time
from itertools import combinations

import numpy as np
import pytest

from cmsa import Strategy, run_cmsa
from examples.dominating_set.dominating_set import DominatingSet, random_graph
from instances import InputError


class Giving(Strategy):
    component_count = 3

    def __init__(self, solution):
        self._solution = solution

    def construct(self, count):
        return [self._solution]

    def solve(self, pool):
        return pool


def domination_number(graph):
    for size in range(len(graph) + 1):
        for chosen in combinations(range(len(graph)), size):
            if all(set(chosen).intersection(neighbourhood) for neighbourhood in graph):
                return size

    raise AssertionError("all the vertices together dominate")


@pytest.mark.parametrize("name", ["a", "b", "c"])
def test_the_example_reaches_the_brute_force_optimum(name):
    graph = random_graph(name, vertices=16, edges=24)
    strategy = DominatingSet(graph, seed=1, deadline=time.monotonic() + 600)
    questions = iter(range(20, -1, -1))

    run_cmsa(strategy, n_a=3, age_max=2, should_stop=lambda: next(questions) == 0)

    assert strategy.best_size == domination_number(graph)


def test_the_examples_mip_uses_only_the_pool():
    star = [[0, 1, 2], [0, 1], [0, 2]]
    strategy = DominatingSet(star, seed=1, deadline=time.monotonic() + 600)

    assert strategy.solve(np.array([False, True, True])).tolist() == [False, True, True]
    assert strategy.solve(np.array([True, True, True])).tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("solution", "found"),
    [
        ([0, 2], "a list"),
        (None, "a NoneType"),
        (np.array([0, 1, 2]), "an array of int64"),
        (np.array([True]), r"an array of bool with shape \(1,\)"),
    ],
)
def test_a_solution_that_is_no_mask_is_refused(solution, found):
    with pytest.raises(InputError, match=f"a boolean array of 3 entries, not {found}"):
        run_cmsa(Giving(solution), n_a=1, age_max=0, should_stop=lambda: False)


@pytest.mark.parametrize(("n_a", "age_max", "culprit"), [(0, 1, "n_a"), (1, -1, "age_max")])
def test_parameters_out_of_range_are_refused(n_a, age_max, culprit):
    with pytest.raises(InputError, match=f"`{culprit}` must be at least"):
        run_cmsa(Giving(None), n_a, age_max, should_stop=lambda: True)
