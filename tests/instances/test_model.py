from dataclasses import replace

import pytest

from instances import Instance
from tests.instances.samples import XUAN_INSTANCE


@pytest.mark.parametrize(("ratio", "budget"), [(0, 0), (0.1, 1), (0.5, 3), (0.7, 4), (1, 5)])
def test_budgets_round_half_up_on_the_ratio_as_written(ratio, budget):
    costs_five = Instance.from_lists([5], [], [])

    assert costs_five.budget_for(ratio) == budget


def test_instances_are_immutable():
    with pytest.raises(ValueError, match="read-only"):
        XUAN_INSTANCE.costs[0] = 1


def test_the_repr_has_the_sizes_and_any_budget():
    with_budget = replace(XUAN_INSTANCE, name="in.txt", budget=0)

    assert repr(XUAN_INSTANCE) == "Instance(name='instance', n=3, m=2, k=2)"
    assert repr(with_budget) == "Instance(name='in.txt', n=3, m=2, k=2, budget=0)"
