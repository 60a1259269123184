"""Each customer's closure: its requests with all their prerequisites.

Annealing and levelling read these in place of walking the prerequisites again and again.
"""

import numpy as np
from numba import njit

from cmsa.limits.work import Step, charge, charge_scattered
from cmsa.model.problem import Problem
from cmsa.model.rows import Rows

MAX_ENTRIES = 30_000_000  # deep chains make closures quadratic; this many take about 0.5 GB in all


def closures_of(problem: Problem, most_entries: int = MAX_ENTRIES) -> Rows | None:
    """A row for each customer, or None where they would be too large."""
    possible_entries = problem.requirement_count * problem.customer_count
    limit = min(most_entries, MAX_ENTRIES, possible_entries)

    closures = _closures(problem, limit)
    if len(closures.starts) == 0:
        charge(Step.CLOSE, limit)
        return None

    charge_scattered(Step.CLOSE, len(closures.items), problem.requirement_count)
    return closures


@njit(cache=True, nogil=True)
def _closures(problem: Problem, limit: int) -> Rows:
    """A breadth-first search from each customer. Past `limit` entries, even `starts` is empty."""
    requests = problem.requests
    needs = problem.needs
    requirement_count = len(problem.costs)
    customer_count = len(problem.weights)

    starts = np.zeros(customer_count + 1, np.int64)
    items = np.empty(limit + requirement_count, np.int32)  # untouched pages cost nothing
    last_seen_by = np.full(requirement_count, -1, np.int32)
    size = 0

    for customer in range(customer_count):
        visited = size  # the growing row is also the search's queue

        for at in range(requests.starts[customer], requests.starts[customer + 1]):
            requested = requests.items[at]
            last_seen_by[requested] = customer
            items[size] = requested
            size += 1

        while visited < size:
            requirement = items[visited]
            visited += 1

            for at in range(needs.starts[requirement], needs.starts[requirement + 1]):
                prerequisite = needs.items[at]
                if last_seen_by[prerequisite] != customer:
                    last_seen_by[prerequisite] = customer
                    items[size] = prerequisite
                    size += 1

        if size > limit:
            return Rows(starts[:0].copy(), items[:0].copy())

        starts[customer + 1] = size

    return Rows(starts, items[:size].copy())
