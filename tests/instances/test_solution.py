import numpy as np
import pytest

from instances import Instance, Solution, find_faults
from tests.instances.samples import XUAN_INSTANCE


@pytest.mark.parametrize(
    ("customers", "requirements", "value", "cost", "faults"),
    [
        ([1], [0, 1], 7, 7, []),
        ([1], [1], 7, 4, ["a prerequisite is missing"]),
        ([1], [0, 1], 8, 7, ["the value should be 7"]),
        ([1], [0, 1], 7, 6, ["the cost should be 7"]),
        ([], [0, 1], 7, 7, ["the customers are not the fully served ones"]),
        ([], [0], 0, 3, ["a requirement serves nothing"]),
        ([], [3], 0, 0, ["a requirement is out of range"]),
        ([0, 1], [0, 1, 2], 17, 12, ["the cost 12 is over the budget 7"]),
    ],
)
def test_the_check_finds_each_fault(customers, requirements, value, cost, faults):
    solution = Solution(np.array(customers), np.array(requirements), value, cost)

    assert find_faults(XUAN_INSTANCE, 7, solution) == faults


def test_the_check_finds_a_broken_exclusion():
    instance = Instance.from_lists([1, 1], [5], [[0, 1]], exclusions=[(0, 1)])
    solution = Solution(np.array([0]), np.array([0, 1]), value=5, cost=2)

    assert find_faults(instance, 2, solution) == ["two requirements exclude each other"]
