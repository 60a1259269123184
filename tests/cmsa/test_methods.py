"""Every method, checked against brute force and published optima."""

import csv
import json

import pytest
from hypothesis import given, settings

from cmsa.methods import resolve
from cmsa.parameters import BACKENDS, SOLVERS
from instances import Instance, generate, load
from tests.brute_force import optimum, tiny_problems
from tests.cmsa.samples import chain
from tests.runs import assert_sound, reports_of
from tuner import solve

METHODS = ["exact", "cmsa_r", "cmsa_s", "guided"]
PROVERS = [
    *(("exact", solver) for solver in SOLVERS),
    *(("guided", backend) for backend in BACKENDS),
]


@pytest.mark.parametrize(("method", "solver"), PROVERS)
@settings(max_examples=200)
@given(tiny_problems())
def test_proves_the_brute_force_optimum(method, solver, tiny):
    instance, budget = tiny
    best = optimum(instance, budget)

    reports = reports_of(instance, budget, method, solver=solver)

    assert_sound(instance, budget, reports, best)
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
def test_never_passes_the_optimum_nor_bounds_under_it(method, params, tiny):
    instance, budget = tiny

    reports = reports_of(instance, budget, method, **params)

    assert_sound(instance, budget, reports, optimum(instance, budget))


@pytest.mark.parametrize("method", ["exact", "guided"])
@pytest.mark.parametrize(
    ("name", "ratio"), [("nrp1", 0.3), ("nrp1", 0.5), ("nrp1", 0.7), ("nrp3", 0.7), ("nrp-g4", 0.3)]
)
def test_reaches_published_optima(data, method, name, ratio):
    rows = csv.DictReader((data / "xuan/optima.csv").read_text().splitlines())
    optima = {(row["instance"], row["ratio"]): int(row["optimum"]) for row in rows}
    known = optima[name, str(ratio)]

    result = solve(load(data / f"xuan/{name}.txt"), ratio=ratio, method=method)

    assert (result.value, result.bound, result.status) == (known, known, "optimal")


@pytest.mark.parametrize("method", METHODS)
def test_extreme_budgets(method):
    instance = generate("a50-40-10")

    nothing = solve(instance, budget=0, method=method)
    everything = solve(instance, ratio=1, method=method)

    assert nothing.value == 0
    assert (everything.value, everything.status) == (instance.weights.sum(), "optimal")


@pytest.mark.parametrize("method", METHODS)
def test_no_customers(method):
    result = solve(Instance.from_lists([1, 2], [], []), ratio=0.5, method=method)

    assert (result.value, result.requirements, result.status) == (0, [], "optimal")


@pytest.mark.parametrize("method", ["cmsa_s", "guided"])
def test_a_chain_100000_deep(method):
    length = 100_000
    instance = chain(length, weights=[5, 7], requests=[[length // 2 - 1], [length - 1]])

    result = solve(instance, ratio=0.5, method=method, time=2)

    assert (result.value, result.cost) == (5, length // 2)


@pytest.mark.parametrize(
    ("method", "params"),
    [("cmsa_r", {"n_a": 2}), ("cmsa_s", {"n_a": 2}), ("guided", {"n_a": 2, "proof_size": 0})],
)
def test_a_seed_and_iterations_repeat_in_any_process(command, method, params):
    instance = "a300-230-60" if method == "guided" else "a120-90-24"
    options = {"ratio": 0.3, "method": method, "iterations": 2}
    flags = [f"--{name}={value}" for name, value in options.items()]
    flags += [f"--set={name}={value}" for name, value in params.items()]

    def solved_here(seed, threads=1):
        result = solve(instance, seed=seed, threads=threads, params=params, **options)
        return result.requirements, values_of(result.trace)

    answer = json.loads(command("solve", instance, "--seed=5", "--json", *flags).stdout)
    solved_elsewhere = (answer["requirements"], values_of(answer["trace"]))

    assert solved_here(seed=5) == solved_elsewhere
    assert solved_here(seed=5, threads=2) == solved_elsewhere
    assert solved_here(seed=6) != solved_elsewhere


def values_of(trace):
    return [value for _, value, _ in trace]


def test_the_backends_keep_the_parameters_that_stored_runs_are_keyed_by():
    assert resolve("exact", {}) == {"solver": "scip"}
    assert resolve("cmsa_s", {}) == {
        "solver": "scip",
        "n_a": 5,
        "age_max": 2,
        "component": "customers",
        "mip_share": 1.0,
        "mip_size": 0,
    }
