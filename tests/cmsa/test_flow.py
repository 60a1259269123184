"""The flow solver: sound on tiny instances, as tight as the LP, and close to `guided` where rounding is hard."""

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog

from cmsa.bounds.shortcuts import pairs_with_shortcuts
from cmsa.limits.reports import Limits
from cmsa.methods import resolve
from cmsa.mip.formulation import _programme
from cmsa.model.problem import needed_by
from cmsa.model.rows import rows_from_pairs
from cmsa.run import Run
from cmsa.strategies.bonus import Bonus
from cmsa.strategies.flow import FlowSolver, closures_to_level
from cmsa.strategies.parameters import ExactParams
from instances import Instance, generate
from tests.brute_force import optimum, tiny_problems
from tests.runs import assert_sound, reports_of
from tuner import solve


def flow_solver(instance, budget, **params):
    run = Run(instance, budget, Limits.of_work(100), 1, lambda report: None)
    params = ExactParams(solver="flow", **params)
    return run, FlowSolver(run, params, closures_to_level(run.problem, params), run.limit)


# Sizes this small make tiny instances take the paths of large ones: the window, the bonus and the fixing.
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
def test_never_passes_the_optimum_nor_bounds_under_it(method, params, problem):
    reports = reports_of(*problem, method, iterations=4, solver="flow", **params)
    assert_sound(*problem, reports, optimum(*problem))


@pytest.mark.parametrize("seed", range(6))
def test_exact_proves_what_scip_proves_where_fixing_bites_and_requirements_exclude(seed):
    plain = generate(f"c200-70-{30 + 20 * seed}:{seed},costs=0..9")
    exclusions = np.random.default_rng(seed).integers(0, plain.n, (4 * seed, 2))
    instance = Instance(plain.costs, plain.weights, plain.requests, plain.prerequisites, exclusions)
    budget = instance.budget_for(0.15 + 0.08 * seed)
    best = reports_of(instance, budget, "exact")[-1].bound

    reports = reports_of(
        instance, budget, "exact", work=20, solver="flow", cut_size=20, core_size=10
    )
    assert_sound(instance, budget, reports, best)
    assert reports[-1].value == reports[-1].bound


@pytest.mark.parametrize("passes", [0, 5])
def test_the_cuts_give_the_bound_of_the_linear_programme(passes):
    instance = generate("b300-230-230")
    run, solver = flow_solver(instance, instance.budget_for(0.3), passes=passes, core_size=0)
    solver.solve(run.worthwhile)

    programme = _programme(run.problem)
    relaxed = linprog(-programme.objective, programme.matrix, programme.upper, bounds=(0, 1))
    assert run.bound == int(-relaxed.fun)


@pytest.mark.parametrize("exclusions", [0, 500])
def test_a_sub_instance_builds_only_for_its_pool_and_gives_no_bound(exclusions):
    plain = generate("a2000-1500-400")
    pairs = np.random.default_rng(1).integers(0, plain.n, (exclusions, 2))
    instance = Instance(plain.costs, plain.weights, plain.requests, plain.prerequisites, pairs)
    run, solver = flow_solver(instance, instance.budget_for(0.3), cut_size=100)

    for seed in range(5):
        pool = np.random.default_rng(seed).random(instance.m) < 0.5
        release = solver.solve(pool)
        assert np.array_equal(needed_by(run.problem, release.served & pool), release.built)
        assert 0.99 * run.problem.budget < release.cost <= run.problem.budget

    assert run.bound is None


def test_the_bonus_mends_the_rounding_where_prerequisites_are_many():
    instance = generate("f4000-3600-3600")
    budget = instance.budget_for(0.7)
    guided = reports_of(instance, budget, "guided", work=1)[-1].value

    with_bonus = reports_of(instance, budget, "cmsa_s", work=1, solver="flow")[-1]
    without = reports_of(instance, budget, "cmsa_s", work=1, solver="flow", bonus=0)[-1]

    assert with_bonus.iterations >= 40
    assert with_bonus.value > 0.99 * guided
    assert without.value < 0.97 * guided


def test_the_bonus_grows_after_a_loss_and_shrinks_to_nothing_without_one():
    bonus = Bonus(most=1.0)
    bonus.start(value=1000, bound=1100)
    assert bonus.rate == pytest.approx(0.5)
    assert list(bonus.tilt(np.array([10, 100, 0]), np.array([True, False, True]))) == [150, 1000, 0]

    bonus.adapt(value=990, best=1000)
    assert bonus.rate == pytest.approx(0.67)

    for _ in range(40):
        bonus.adapt(value=1000, best=1000)
    assert bonus.rate == 0


@pytest.mark.parametrize("method", ["exact", "cmsa_s", "cmsa_r"])
@pytest.mark.parametrize("customers", [2, 200, 20_000])
def test_a_chain_100000_deep(method, customers):
    n = 100_000
    step = n // customers
    requests = [[last] for last in range(step - 1, n, step)]
    chain = Instance.from_lists(
        [1] * n, [3] * customers, requests, [(i, i + 1) for i in range(n - 1)]
    )

    result = solve(chain, ratio=0.5, method=method, params={"solver": "flow"}, work=1)
    assert (result.value, result.cost, result.repeatable) == (3 * customers // 2, n // 2, True)


def test_shortcuts_follow_the_longest_chain_and_leave_short_ones_alone():
    def added(pairs, n):
        dependent, prerequisite = pairs_with_shortcuts(rows_from_pairs(*np.array(pairs).T, n))
        return set(zip(dependent.tolist(), prerequisite.tolist(), strict=True)) - set(pairs)

    chain = [(node, node - 1) for node in range(1, 40)]
    to_one_leaf = [(node, 40) for node in range(1, 40)]
    assert added(to_one_leaf + chain, 41) >= {(node, node - 32) for node in range(33, 40)}
    assert added(chain, 40) == {(node, node - 32) for node in range(32, 40)}
    assert added(chain[:30], 40) == set()
    assert added([*chain, (0, 39)], 40) == {(node, (node - 32) % 40) for node in range(40)}


@pytest.mark.parametrize("method", ["exact", "cmsa_s"])
def test_even_the_smallest_limit_in_work_gets_a_release(method):
    result = solve(
        "b8000-6000-6000", ratio=0.3, method=method, params={"solver": "flow"}, work=1e-6
    )
    assert result.stop == "work"
    assert result.value > 0


@pytest.mark.parametrize("method", ["exact", "guided"])
def test_a_hard_mip_does_not_overspend_the_work(method):
    instance = generate("f1000-900-900")
    params = {"solver": "flow"} if method == "exact" else {}
    last = reports_of(instance, instance.budget_for(0.3), method, work=3, **params)[-1]

    assert last.work < 3.3
    assert last.value > 12_000  # the best known is about 12,150, and the LP's plain rounding 9,800


def test_exact_names_the_limit_that_stopped_it():
    result = solve(
        "f1000-900-900",
        ratio=0.3,
        method="exact",
        params={"solver": "flow"},
        work=0.1,
        iterations=1,
    )
    assert (result.stop, result.iterations) == ("work", 1)


def test_the_other_solvers_keep_the_parameters_that_stored_runs_are_keyed_by():
    assert resolve("exact", {}) == {"solver": "scip"}
    assert resolve("cmsa_s", {}) == {
        "solver": "scip",
        "n_a": 5,
        "age_max": 2,
        "component": "customers",
        "mip_share": 1.0,
        "mip_size": 0,
    }
