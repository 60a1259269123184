"""One contract for every method, checked against brute force and published optima."""

import csv
import json

import pytest
from hypothesis import given, settings

from cmsa.parameters import BACKENDS, SOLVERS
from cmsa.strategies import size_control
from instances import Instance, generate, load
from tests.brute_force import optimum, tiny_problems
from tests.runs import assert_sound, reports_of
from tuner import solve

METHODS = ["exact", "cmsa_r", "cmsa_s", "guided"]


@pytest.mark.parametrize(
    ("method", "solver"), [*(("exact", s) for s in SOLVERS), *(("guided", s) for s in BACKENDS)]
)
@settings(max_examples=200)
@given(tiny_problems())
def test_proves_the_brute_force_optimum(method, solver, problem):
    reports, best = reports_of(*problem, method, solver=solver), optimum(*problem)
    assert_sound(*problem, reports, best)
    assert reports[-1].value == reports[-1].bound == best


@pytest.mark.parametrize(
    ("method", "params"),
    [
        ("cmsa_r", {}),
        ("cmsa_s", {}),
        ("cmsa", {"mip_size": 1}),
        ("guided", {"proof_size": 0, "mip_size": 1}),
    ],
)
@settings(max_examples=120)
@given(tiny_problems())
def test_never_passes_the_optimum_nor_bounds_under_it(method, params, problem):
    assert_sound(*problem, reports_of(*problem, method, **params), optimum(*problem))


def test_no_mip_of_cmsa_is_larger_than_mip_size(monkeypatch):
    sizes, solve_mip = [], size_control.solve_mip

    def counting(problem, *rest):
        sizes.append(len(problem.weights))
        return solve_mip(problem, *rest)

    monkeypatch.setattr(size_control, "solve_mip", counting)
    instance = generate("c400-100-80")
    reports_of(instance, instance.budget_for(0.3), "cmsa", iterations=8, mip_size=20)
    assert len(sizes) == 8 and 15 < max(sizes) <= 20


@pytest.mark.parametrize("seed", range(12))
def test_guided_proves_what_exact_proves_at_a_size_where_fixing_bites(seed):
    instance = generate(f"c200-70-{30 + 10 * seed}:{seed},costs=0..9")
    budget = instance.budget_for(0.15 + 0.04 * seed)
    best = reports_of(instance, budget, "exact")[-1].bound
    reports = reports_of(instance, budget, "guided", iterations=20)
    assert_sound(instance, budget, reports, best)
    assert reports[-1].value == reports[-1].bound


@pytest.mark.parametrize("method", ["exact", "guided"])
@pytest.mark.parametrize(
    ("name", "ratio"), [("nrp1", 0.3), ("nrp1", 0.5), ("nrp1", 0.7), ("nrp3", 0.7), ("nrp-g4", 0.3)]
)
def test_reaches_published_optima(data, method, name, ratio):
    rows = csv.DictReader((data / "xuan/optima.csv").read_text().splitlines())
    known = next(
        int(row["optimum"]) for row in rows if (row["instance"], row["ratio"]) == (name, str(ratio))
    )
    result = solve(load(data / f"xuan/{name}.txt"), ratio=ratio, method=method)
    assert (result.value, result.bound, result.status) == (known, known, "optimal")


@pytest.mark.parametrize("method", METHODS)
def test_extreme_budgets_and_no_customers(method):
    instance = generate("a50-40-10")
    assert solve(instance, budget=0, method=method).value == 0
    everything = solve(instance, ratio=1, method=method)
    assert (everything.value, everything.status) == (instance.weights.sum(), "optimal")
    nobody = solve(Instance.from_lists([1, 2], [], []), ratio=0.5, method=method)
    assert (nobody.value, nobody.requirements, nobody.status) == (0, [], "optimal")


@pytest.mark.parametrize("method", ["cmsa_s", "guided"])
def test_a_chain_100000_deep(method):
    n = 100_000
    chain = Instance.from_lists(
        [1] * n, [5, 7], [[n // 2 - 1], [n - 1]], [(i, i + 1) for i in range(n - 1)]
    )
    result = solve(chain, ratio=0.5, method=method, time=2)
    assert (result.value, result.cost) == (5, n // 2)


def test_guided_works_where_closures_are_too_large(monkeypatch):
    instance = generate("b60-50-55")
    best = reports_of(instance, 100, "exact")[-1].bound
    monkeypatch.setattr("cmsa.model.closures.MAX_ENTRIES", 3)
    reports = reports_of(instance, 100, "guided", iterations=6)
    assert_sound(instance, 100, reports, best)
    assert reports[-1].bound == best


@pytest.mark.parametrize("method", ["cmsa_r", "cmsa_s", "guided"])
def test_a_seed_and_iterations_repeat_in_any_process(command, method):
    def release(seed, threads=1):
        found = solve(
            "a300-230-60",
            ratio=0.3,
            method=method,
            iterations=2,
            seed=seed,
            threads=threads,
            params=params,
        )
        return found.requirements, [value for _, value, _ in found.trace]

    params = {"n_a": 2, "proof_size": 0} if method == "guided" else {"n_a": 2}
    flags = [f"--set={name}={value}" for name, value in params.items()]
    other = command(
        "solve",
        "a300-230-60",
        "--ratio=0.3",
        "--method",
        method,
        "--iterations=2",
        "--seed=5",
        "--json",
        *flags,
    )
    answer = json.loads(other.stdout)
    assert (
        (answer["requirements"], [value for _, value, _ in answer["trace"]])
        == release(5)
        == release(5, threads=2)
    )
    assert release(5) != release(6)


def test_guided_ignores_the_scale_of_costs_and_weights():
    small = generate("a300-230-60")
    large = Instance(small.costs * 1000, small.weights * 10**6, small.requests, small.prerequisites)
    values = [
        reports_of(i, b, "guided", proof_size=0)[-1].value
        for i, b in ((small, 500), (large, 500_999))
    ]
    assert values[1] == values[0] * 10**6


def test_exact_returns_the_empty_release_where_the_mip_finds_nothing():
    result = solve("b8000-6000-6000", ratio=0.3, method="exact", time=0.01)
    assert (result.value, result.requirements, result.status) == (0, [], "feasible")
    assert result.stop in ("no_solution", "killed")
