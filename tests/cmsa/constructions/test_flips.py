"""Incremental evaluation, against working everything out afresh."""

import numpy as np
import pytest

from cmsa.constructions.flips import COST, VALUE, Flipper
from cmsa.constructions.paths import greedy_path
from cmsa.model.closures import closures_of
from cmsa.model.problem import problem_from, release_for
from instances import generate


@pytest.fixture
def flipper():
    problem = problem_from(generate("b120-90-90"), 200)
    return Flipper(problem, closures_of(problem))


@pytest.fixture
def start():
    return np.random.default_rng(1).random(90) < 0.4


def test_a_marginal_cost_is_what_flipping_the_customer_adds_or_frees(flipper, start):
    problem = flipper.problem
    cost = release_for(problem, start).cost

    state = flipper.state_serving(start)

    assert state.scalars[COST] == cost
    assert state.scalars[VALUE] == problem.value_of(start)
    for customer, only_customer in enumerate(np.eye(len(start), dtype=bool)):
        flipped_cost = release_for(problem, start ^ only_customer).cost
        assert state.marginal_costs[customer] == abs(flipped_cost - cost)


@pytest.mark.parametrize("is_rising", [True, False])
def test_a_path_knows_its_cost_and_value_after_every_flip(flipper, start, is_rising):
    problem = flipper.problem

    (segment,) = greedy_path(flipper, start, is_rising=is_rising)

    assert sorted(segment.customers) == np.flatnonzero(start != is_rising).tolist()
    for step in range(len(segment.customers)):
        served = segment.served_after(step)
        assert segment.costs[step] == release_for(problem, served).cost
        assert segment.values[step] == problem.value_of(served)
