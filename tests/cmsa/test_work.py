"""A run limited by work is a function of its seed and its limit."""

import itertools
import time

import pytest

from cmsa.limits.clocks import WorkClock
from cmsa.limits.work import Step, charge
from instances import Instance, generate
from tests.runs import reports_of

SETTINGS = [
    {"method": "guided"},
    {"method": "guided", "n_a": 5, "solver": "cp-sat"},
    {"method": "cmsa_s", "solver": "flow"},
    {"method": "cmsa_r", "solver": "flow", "n_a": 40},
    {"method": "exact", "solver": "flow"},
]


def history(instance, setting, **options):
    """All that a run reports but the wall's seconds."""
    reports = reports_of(instance, instance.budget_for(0.3), work=0.4, **setting, **options)
    return [
        (
            report.work,
            report.value,
            report.bound,
            report.iterations,
            report.built is None or report.built.tobytes(),
        )
        for report in reports
    ]


@pytest.mark.parametrize("setting", SETTINGS, ids=str)
def test_threads_and_the_wall_clock_change_nothing(setting, monkeypatch):
    instance = generate("b1000-750-750")
    first = history(instance, setting)
    assert first[-1][0] == pytest.approx(0.4, rel=0.2)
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
    few, many = (
        reports_of(instance, budget, "cmsa_s", work=0.5, solver="flow", n_a=n_a)[-1]
        for n_a in (5, 500)
    )
    assert few.iterations > 3 * many.iterations > 0


def test_a_work_clock_reads_only_what_was_charged_since_it_began():
    charge(Step.SORT, 10**12)
    clock = WorkClock()
    charge(Step.SORT, 1000)
    assert clock.elapsed == Step.SORT.units(1000) > 0
