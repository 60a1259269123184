"""Checking a reported release, with code that the solvers do not share."""

import numpy as np
from numpy.typing import NDArray

from instances.model import Instance
from instances.solution import Solution, find_faults, solution_from


def checked_solution(
    instance: Instance, budget: int, packed: NDArray[np.uint8], value: int, bound: int | None
) -> Solution:
    """The release whose built requirements are the `packed` bits.

    Raises:
        RuntimeError: If it is infeasible, or belies the reported value or bound.
    """
    built = np.unpackbits(packed, count=instance.n).astype(np.bool_)
    solution = solution_from(instance, built)

    faults = find_faults(instance, budget, solution)
    if solution.value != value:
        faults.append(f"the value should be {solution.value}")
    if bound is not None and bound < solution.value:
        faults.append("the bound is under the value")

    if faults:
        raise RuntimeError(f"the solver has a bug: on {instance.name}, {'; '.join(faults)}")

    return solution
