"""A run limited by work is a function of its seed and its limit."""

import itertools
import time
from dataclasses import asdict

import pytest

from instances import Instance, generate
from tests.runs import reports_of
from tuner import solve

WORK = 0.4
SETTINGS = [
    {"method": "guided"},
    {"method": "guided", "n_a": 5, "solver": "cp-sat"},
    {"method": "cmsa_s", "solver": "flow"},
    {"method": "cmsa_r", "solver": "flow", "n_a": 40},
    {"method": "exact", "solver": "flow"},
]


def history(instance, setting, **options):
    """All that a run reports but the wall's seconds."""
    reports = reports_of(instance, instance.budget_for(0.3), work=WORK, **setting, **options)
    return [untimed(report) for report in reports]


def untimed(report):
    fields = asdict(report)
    del fields["seconds"]
    if report.built is not None:
        fields["built"] = report.built.tobytes()

    return fields


@pytest.mark.parametrize("setting", SETTINGS, ids=str)
def test_threads_and_the_wall_clock_change_nothing(setting, monkeypatch):
    instance = generate("b1000-750-750")
    first = history(instance, setting)
    assert first[-1]["work"] == pytest.approx(WORK, rel=0.2)

    assert history(instance, setting, threads=3) == first

    hours = itertools.count(step=3600.0)
    monkeypatch.setattr(time, "monotonic", lambda: next(hours))
    assert history(instance, setting) == first


@pytest.mark.parametrize("setting", SETTINGS[:3], ids=str)
def test_the_seed_changes_the_run(setting):
    instance = generate("b1000-750-750")

    assert history(instance, setting, seed=1) != history(instance, setting, seed=2)


def test_amounts_too_large_for_scip_repeat_too():
    small = generate("b300-230-230")
    costs = small.costs * 10**7 + range(small.n)
    instance = Instance(costs, small.weights, small.requests, small.prerequisites)
    setting = {"method": "exact", "solver": "flow"}

    assert history(instance, setting) == history(instance, setting)


def test_constructions_are_not_free():
    instance = generate("a2000-1500-400")
    budget = instance.budget_for(0.3)

    few = reports_of(instance, budget, "cmsa_s", work=0.5, solver="flow", n_a=5)[-1]
    many = reports_of(instance, budget, "cmsa_s", work=0.5, solver="flow", n_a=500)[-1]

    assert few.iterations > 3 * many.iterations > 0


@pytest.mark.parametrize("method", ["exact", "cmsa_s"])
def test_even_the_smallest_limit_gets_a_release(method):
    params = {"solver": "flow"}

    result = solve("b8000-6000-6000", ratio=0.3, method=method, params=params, work=1e-6)

    assert result.stop == "work"
    assert result.value > 0


@pytest.mark.parametrize(("method", "params"), [("exact", {"solver": "flow"}), ("guided", {})])
def test_a_hard_mip_does_not_overspend_the_work(method, params):
    instance = generate("f1000-900-900")

    last = reports_of(instance, instance.budget_for(0.3), method, work=3, **params)[-1]

    assert last.work < 3.3
    assert last.value > 12_000  # the best known is about 12,150, and the LP's plain rounding 9,800
