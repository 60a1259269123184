"""The flow solver: sound on tiny instances, and as tight as the LP."""

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog

from cmsa.limits.reports import Limits
from cmsa.mip.formulation import programme_of
from cmsa.model.problem import needed_by
from cmsa.run import Run
from cmsa.strategies.flow import FlowSolver, closures_to_level
from cmsa.strategies.parameters import ExactParams
from instances import generate
from tests.brute_force import optimum, tiny_problems
from tests.cmsa.samples import chain, with_exclusions
from tests.runs import assert_sound, reports_of
from tuner import solve


def flow_solver(instance, budget, **params):
    run = Run(instance, budget, Limits.of_work(100), seed=1, on_report=lambda _: None)
    params = ExactParams(solver="flow", **params)
    closures = closures_to_level(run.problem, params)
    return run, FlowSolver(run, params, closures, run.limit)


# Sizes this small make tiny instances take the paths of large ones: window, bonus and fixing.
@pytest.mark.parametrize(
    ("method", "params"),
    [
        ("cmsa_s", {}),
        ("cmsa_s", {"cut_size": 2, "core_size": 0}),
        ("cmsa_r", {"cut_size": 1, "core_size": 3}),
        ("cmsa_r", {"passes": 0, "core_size": 1, "bonus": 100}),
        ("exact", {"cut_size": 2, "core_size": 2}),
        ("exact", {"passes": 0, "core_size": 0, "bonus": 0}),
    ],
)
@settings(max_examples=100)
@given(tiny_problems())
def test_never_passes_the_optimum_nor_bounds_under_it(method, params, tiny):
    instance, budget = tiny

    reports = reports_of(instance, budget, method, iterations=4, solver="flow", **params)

    assert_sound(instance, budget, reports, optimum(instance, budget))


@pytest.mark.parametrize("passes", [0, 5])
def test_the_cuts_give_the_bound_of_the_linear_programme(passes):
    instance = generate("b300-230-230")
    run, solver = flow_solver(instance, instance.budget_for(0.3), passes=passes, core_size=0)
    programme = programme_of(run.problem)
    relaxed = linprog(-programme.objective, programme.matrix, programme.upper, bounds=(0, 1))

    solver.solve(run.worthwhile)

    assert run.bound == int(-relaxed.fun)


@pytest.mark.parametrize("exclusions", [0, 500])
def test_a_sub_instance_builds_only_for_its_pool_and_gives_no_bound(exclusions):
    instance = with_exclusions(generate("a2000-1500-400"), exclusions, seed=1)
    run, solver = flow_solver(instance, instance.budget_for(0.3), cut_size=100)

    for seed in range(5):
        pool = np.random.default_rng(seed).random(instance.m) < 0.5
        release = solver.solve(pool)

        assert np.array_equal(needed_by(run.problem, release.served & pool), release.built)
        assert 0.99 * run.problem.budget < release.cost <= run.problem.budget

    assert run.bound is None


@pytest.mark.parametrize("method", ["exact", "cmsa_s", "cmsa_r"])
@pytest.mark.parametrize("customers", [2, 200, 20_000])
def test_a_chain_100000_deep(method, customers):
    length = 100_000
    step = length // customers
    requests = [[last] for last in range(step - 1, length, step)]
    instance = chain(length, [3] * customers, requests)

    result = solve(instance, ratio=0.5, method=method, params={"solver": "flow"}, work=1)

    assert result.value == 3 * customers // 2
    assert result.cost == length // 2
    assert result.repeatable
