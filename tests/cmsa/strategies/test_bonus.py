"""The bonus on the last release's weights."""

import numpy as np
import pytest

from cmsa.strategies.bonus import Bonus
from instances import generate
from tests.runs import reports_of


def test_the_bonus_grows_after_a_loss_and_shrinks_to_nothing_without_one():
    bonus = Bonus(most=1.0)
    bonus.start(value=1000, bound=1100)
    assert bonus.rate == pytest.approx(0.5)

    tilted = bonus.tilt(np.array([10, 100, 0]), favoured=np.array([True, False, True]))
    assert tilted.tolist() == [150, 1000, 0]

    bonus.adapt(value=990, best=1000)
    assert bonus.rate == pytest.approx(0.67)

    for _ in range(40):
        bonus.adapt(value=1000, best=1000)
    assert bonus.rate == 0


def test_the_bonus_mends_the_rounding_where_prerequisites_are_many():
    instance = generate("f4000-3600-3600")
    budget = instance.budget_for(0.7)
    guided = reports_of(instance, budget, "guided", work=1)[-1]

    with_bonus = reports_of(instance, budget, "cmsa_s", work=1, solver="flow")[-1]
    without = reports_of(instance, budget, "cmsa_s", work=1, solver="flow", bonus=0)[-1]

    assert with_bonus.iterations >= 40
    assert with_bonus.value > 0.99 * guided.value
    assert without.value < 0.97 * guided.value
