"""The whole problem at once, by a backend or by flow."""

import pytest

from instances import generate
from tests.cmsa.samples import with_exclusions
from tests.runs import assert_sound, reports_of
from tuner import solve


@pytest.mark.parametrize("seed", range(6))
def test_flow_proves_what_scip_proves_where_fixing_bites_and_requirements_exclude(seed):
    plain = generate(f"c200-70-{30 + 20 * seed}:{seed},costs=0..9")
    instance = with_exclusions(plain, 4 * seed, seed)
    budget = instance.budget_for(0.15 + 0.08 * seed)
    best = reports_of(instance, budget, "exact")[-1].bound
    params = {"solver": "flow", "cut_size": 20, "core_size": 10}

    reports = reports_of(instance, budget, "exact", work=20, **params)

    assert_sound(instance, budget, reports, best)
    assert reports[-1].value == reports[-1].bound


def test_exact_names_the_limit_that_stopped_it():
    limits = {"work": 0.1, "iterations": 1}

    result = solve("f1000-900-900", ratio=0.3, method="exact", params={"solver": "flow"}, **limits)

    assert (result.stop, result.iterations) == ("work", 1)


def test_exact_returns_the_empty_release_where_the_mip_finds_nothing():
    result = solve("b8000-6000-6000", ratio=0.3, method="exact", time=0.01)

    assert (result.value, result.requirements, result.status) == (0, [], "feasible")
    assert result.stop in ("no_solution", "killed")
