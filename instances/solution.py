"""A release, and its check against an instance."""

from dataclasses import dataclass, field

import numpy as np

from instances.files.argument_types import checks_types
from instances.model import Instance, Ints, Mask


@dataclass(frozen=True, eq=False)
class Solution:
    """A release in an instance's own terms: ids from 0, and amounts in whole units.

    Attributes:
        customers: Every customer whose requests are all built.
        requirements: Only the requirements that those customers need, prerequisites included.
        value: The sum of the customers' weights.
        cost: The sum of the requirements' costs.

    Example:
        >>> import numpy as np
        >>> from instances import Solution
        >>> Solution(customers=np.array([1]), requirements=np.array([0, 1]), value=7, cost=9)
        Solution(value=7, cost=9)
    """

    customers: Ints = field(repr=False)
    requirements: Ints = field(repr=False)
    value: int
    cost: int


def solution_from(instance: Instance, built: Mask) -> Solution:
    """The release that builds just these requirements."""
    served = _served_by(instance, built)

    return Solution(
        customers=np.flatnonzero(served),
        requirements=np.flatnonzero(built),
        value=int(instance.weights[served].sum()),
        cost=int(instance.costs[built].sum()),
    )


def empty_release(instance: Instance) -> Solution:
    """The release that builds nothing. It still serves the customers who request nothing."""
    return solution_from(instance, np.zeros(instance.n, dtype=np.bool_))


@checks_types(budget=float)
def find_faults(instance: Instance, budget: int, solution: Solution) -> list[str]:
    """Check a solution against its instance, trusting nothing but its list of requirements.

    Args:
        instance: The instance that was solved.
        budget: The budget in whole units, as `Instance.budget_for` gives it.
        solution: The release to check.

    Returns:
        One phrase for each kind of fault. An empty list means that the solution holds.

    Example:
        >>> import numpy as np
        >>> from instances import Instance, Solution, find_faults
        >>> instance = Instance.from_lists([3, 4], [7], [[1]], prerequisites=[(0, 1)])
        >>> find_faults(instance, 7, Solution(np.array([0]), np.array([0, 1]), value=7, cost=7))
        []
        >>> find_faults(instance, 3, Solution(np.array([0]), np.array([1]), value=7, cost=4))
        ['the cost 4 is over the budget 3', 'a prerequisite is missing']
    """
    requirements = np.asarray(solution.requirements, dtype=np.int64)
    if np.any((requirements < 0) | (requirements >= instance.n)):
        return ["a requirement is out of range"]

    built = np.zeros(instance.n, dtype=np.bool_)
    built[requirements] = True
    truth = solution_from(instance, built)

    faults = []
    if not truth.cost <= budget:
        faults.append(f"the cost {truth.cost} is over the budget {budget}")

    return faults + _false_claims(solution, truth) + _broken_relations(instance, built)


def _false_claims(claimed: Solution, truth: Solution) -> list[str]:
    faults = []
    if claimed.cost != truth.cost:
        faults.append(f"the cost should be {truth.cost}")
    if claimed.value != truth.value:
        faults.append(f"the value should be {truth.value}")
    if not np.array_equal(np.sort(claimed.customers), truth.customers):
        faults.append("the customers are not the fully served ones")

    return faults


def _broken_relations(instance: Instance, built: Mask) -> list[str]:
    prerequisites, dependents = instance.prerequisites.T
    lacks_prerequisite = built[dependents] & ~built[prerequisites]
    builds_both = built[instance.exclusions].all(axis=1)
    is_needless = built & ~_needed(instance, built)

    faults = []
    if lacks_prerequisite.any():
        faults.append("a prerequisite is missing")
    if builds_both.any():
        faults.append("two requirements exclude each other")
    if is_needless.any():
        faults.append("a requirement serves nothing")

    return faults


def _served_by(instance: Instance, built: Mask) -> Mask:
    """The customers whose requests are all built."""
    customers, requirements = instance.requests.T
    is_unmet = ~built[requirements]

    served = np.ones(instance.m, dtype=np.bool_)
    served[customers[is_unmet]] = False
    return served


def _needed(instance: Instance, built: Mask) -> Mask:
    """The requirements that a served customer requests, or that a built one depends on."""
    customers, requirements = instance.requests.T
    prerequisites, dependents = instance.prerequisites.T
    served = _served_by(instance, built)

    needed = np.zeros_like(built)
    needed[requirements[served[customers]]] = True
    needed[prerequisites[built[dependents]]] = True
    return needed
