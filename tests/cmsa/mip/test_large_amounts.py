"""Amounts so large that a backend's presolve or tolerance could prove a wrong optimum."""

from pathlib import Path

import numpy as np
import pytest

from cmsa.parameters import SOLVERS
from instances import Instance, load
from instances.limits import MAX_TOTAL
from tests.brute_force import optimum
from tests.runs import assert_sound, reports_of
from tuner import solve

CASES = Path(__file__).parent / "false-optimal"
KNOWN = [
    ("nine.txt", 6563698786, "exact", 265_849_343),
    ("backlog.csv", 130000000.27, "cmsa_s", 122_987_744.81),
    ("eleven.csv", 272727272735, "guided", 204_545_454_553),
]
SETTINGS = [
    *({"method": "exact", "solver": solver} for solver in SOLVERS),
    {"method": "exact", "solver": "flow", "work": 5},
    {"method": "guided", "work": 5},
]


@pytest.mark.parametrize(("name", "budget", "method", "best"), KNOWN)
def test_money_with_cents_gets_the_true_optimum(name, budget, method, best):
    result = solve(CASES / name, budget=budget, method=method, time=10)

    assert (result.value, result.status) == (best, "optimal")


@pytest.mark.parametrize("setting", SETTINGS, ids=str)
def test_every_backend_proves_the_optimum_where_only_the_last_digits_decide(setting):
    problems = [near_multiples(seed) for seed in range(150)]
    for name, budget, *_ in KNOWN:
        instance = load(CASES / name)
        problems.append((instance, instance.budget_for(budget=budget)))

    for instance, budget in problems:
        best = optimum(instance, budget)
        reports = reports_of(instance, budget, **setting)

        assert_sound(instance, budget, reports, best)
        assert reports[-1].value == reports[-1].bound


def near_multiples(seed, size=8):
    """Amounts a few cents from multiples of a large one, and a budget that just fits some."""
    rng = np.random.default_rng(seed)

    def amounts():
        unit = rng.choice([10**9, 10**10, MAX_TOTAL // (8 * size)])
        return unit * rng.integers(1, 8, size) + rng.integers(0, 9, size)

    costs = amounts()
    requests = [rng.integers(0, size, rng.integers(1, 3)) for _ in range(size)]
    weights = amounts()
    prerequisites = rng.integers(0, size, (3, 2))
    instance = Instance.from_lists(costs, weights, requests, prerequisites)

    is_paid_for = rng.random(size) < 0.6
    budget = int(costs[is_paid_for].sum() + rng.integers(0, 2))
    return instance, budget
