"""Guided CMSA."""

import pytest

from instances import Instance, generate
from tests.runs import assert_sound, reports_of


@pytest.mark.parametrize("seed", range(0, 12, 2))
def test_guided_proves_what_exact_proves_at_a_size_where_fixing_bites(seed):
    instance = generate(f"c200-70-{30 + 10 * seed}:{seed},costs=0..9")
    budget = instance.budget_for(0.15 + 0.04 * seed)
    best = reports_of(instance, budget, "exact")[-1].bound

    reports = reports_of(instance, budget, "guided", iterations=20)

    assert_sound(instance, budget, reports, best)
    assert reports[-1].value == reports[-1].bound


def test_guided_works_where_closures_are_too_large(monkeypatch):
    instance = generate("b60-50-55")
    budget = 100
    best = reports_of(instance, budget, "exact")[-1].bound
    monkeypatch.setattr("cmsa.model.closures.MAX_ENTRIES", 3)

    reports = reports_of(instance, budget, "guided", iterations=6)

    assert_sound(instance, budget, reports, best)
    assert reports[-1].bound == best


def test_guided_ignores_the_scale_of_costs_and_weights():
    small = generate("a300-230-60")
    large = Instance(small.costs * 1000, small.weights * 10**6, small.requests, small.prerequisites)

    small_value = reports_of(small, 500, "guided", proof_size=0)[-1].value
    large_value = reports_of(large, 500_999, "guided", proof_size=0)[-1].value

    assert large_value == small_value * 10**6
