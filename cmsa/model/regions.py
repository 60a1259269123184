"""Customers that are connected through the requirements that they need."""

import numpy as np
from numba import njit

from cmsa.limits.work import Step, charge
from cmsa.model.problem import Problem, entries_of
from cmsa.model.rows import Rows, transpose
from instances.model import Ints, Mask


def connected_customers(problem: Problem, count: int, rng: np.random.Generator) -> Mask:
    """Up to `count` customers: the region around a random one, then around the next, and so on."""
    requesters = transpose(problem.requests, problem.requirement_count)
    dependents = transpose(problem.needs, problem.requirement_count)
    seeds = rng.permutation(problem.customer_count)

    charge(Step.RESTRICT, entries_of(problem))
    return _grow_regions(problem, requesters, dependents, seeds, count)


@njit(cache=True, nogil=True)
def _grow_regions(
    problem: Problem, requesters: Rows, dependents: Rows, seeds: Ints, count: int
) -> Mask:
    """Breadth first from each seed in turn. The nodes are the customers, then the requirements."""
    first_requirement = len(problem.weights)
    node_count = first_requirement + len(problem.costs)

    taken = np.zeros(len(problem.weights), np.bool_)
    seen = np.zeros(node_count, np.bool_)
    queue = np.empty(node_count, np.int64)
    head = 0
    tail = 0

    for seed in seeds:
        if not seen[seed]:
            seen[seed] = True
            queue[tail] = seed
            tail += 1

        while head < tail and count > 0:
            node = queue[head]
            head += 1

            if node < first_requirement:
                taken[node] = True
                count -= 1
                tail = _enqueue(problem.requests, node, first_requirement, seen, queue, tail)
            else:
                requirement = node - first_requirement
                tail = _enqueue(requesters, requirement, 0, seen, queue, tail)
                tail = _enqueue(problem.needs, requirement, first_requirement, seen, queue, tail)
                tail = _enqueue(dependents, requirement, first_requirement, seen, queue, tail)

    return taken


@njit(cache=True, nogil=True)
def _enqueue(rows: Rows, row: int, first_node: int, seen: Mask, queue: Ints, tail: int) -> int:
    """Queue the row's unseen items, whose nodes count from `first_node`. Returns the new tail."""
    for at in range(rows.starts[row], rows.starts[row + 1]):
        node = first_node + rows.items[at]
        if not seen[node]:
            seen[node] = True
            queue[tail] = node
            tail += 1

    return tail
