"""The paper's constructions."""

import numpy as np
import pytest

from cmsa.constructions.packing import construct_randomly, pack
from cmsa.model.problem import problem_from
from tests.cmsa.samples import SMALL


def test_a_construction_takes_customers_in_order_with_prerequisites_and_skips_what_does_not_fit():
    problem = problem_from(SMALL, 6)

    assert pack(problem, np.array([0, 1, 2])).served.tolist() == [True, False, True]
    assert pack(problem, np.array([1, 0, 2])).served.tolist() == [False, True, True]


@pytest.mark.parametrize(
    ("top_up", "expected"), [(False, {(0, 1), (0, 2)}), (True, {(0, 1, 3), (0, 2)})]
)
def test_only_requirement_constructions_add_what_nobody_asked_for(top_up, expected):
    problem = problem_from(SMALL, 6)
    rng = np.random.default_rng(1)

    constructions = [construct_randomly(problem, rng, top_up=top_up) for _ in range(30)]

    assert {tuple(np.flatnonzero(built)) for built in constructions} == expected
