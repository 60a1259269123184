"""A release, and its check against an instance."""

from dataclasses import dataclass, field

import numpy as np

from instances.model import Instance, Ints, Mask


@dataclass(frozen=True, eq=False)
class Solution:
    """Every fully served customer, and only the requirements that they need. Ids count from 0."""

    customers: Ints = field(repr=False)
    requirements: Ints = field(repr=False)
    value: int
    cost: int


def served_by(instance: Instance, built: Mask) -> Mask:
    served = np.ones(instance.m, dtype=np.bool_)
    served[instance.requests[~built[instance.requests[:, 1]], 0]] = False
    return served


def solution_from(instance: Instance, built: Mask) -> Solution:
    """The release that builds just these requirements."""
    served = served_by(instance, built)
    value, cost = int(instance.weights[served].sum()), int(instance.costs[built].sum())
    return Solution(np.flatnonzero(served), np.flatnonzero(built), value, cost)


def empty_release(instance: Instance) -> Solution:
    return solution_from(instance, np.zeros(instance.n, dtype=np.bool_))


def find_faults(instance: Instance, budget: int, solution: Solution) -> list[str]:
    """What is wrong with a solution; an empty list means that it holds."""
    if np.any((solution.requirements < 0) | (solution.requirements >= instance.n)):
        return ["a requirement is out of range"]
    built = np.zeros(instance.n, dtype=np.bool_)
    built[solution.requirements] = True
    truth = solution_from(instance, built)
    before, after = instance.prerequisites.T
    wanted = np.zeros_like(built)
    wanted[instance.requests[served_by(instance, built)[instance.requests[:, 0]], 1]] = True
    wanted[before[built[after]]] = True
    holds = {
        f"the cost {truth.cost} is over the budget {budget}": truth.cost <= budget,
        f"the cost should be {truth.cost}": solution.cost == truth.cost,
        f"the value should be {truth.value}": solution.value == truth.value,
        "the customers are not the fully served ones": np.array_equal(
            np.sort(solution.customers), truth.customers
        ),
        "a prerequisite is missing": not np.any(built[after] & ~built[before]),
        "two requirements exclude each other": not np.any(built[instance.exclusions].all(axis=1)),
        "a requirement serves nothing": not np.any(built & ~wanted),
    }
    return [fault for fault, ok in holds.items() if not ok]
