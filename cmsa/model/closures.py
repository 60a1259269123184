"""Each customer's requests with all their prerequisites, which annealing and levelling read."""

import numpy as np
from numba import njit

from cmsa.limits.work import Step, charge, charge_scattered
from cmsa.model.problem import Problem
from cmsa.model.rows import Rows

MAX_ENTRIES = 30_000_000  # deep chains make closures quadratic; this many take about 0.5 GB in all


def closures_of(problem: Problem, most_entries: int = MAX_ENTRIES) -> Rows | None:
    """The closures, or None where they would be too large."""
    limit = min(most_entries, MAX_ENTRIES, len(problem.costs) * len(problem.weights))
    closures = _closures(problem, limit)
    if not len(closures.starts):
        charge(Step.CLOSE, limit)
        return None

    charge_scattered(Step.CLOSE, len(closures.items), len(problem.costs))
    return closures


@njit(cache=True, nogil=True)
def _closures(problem: Problem, limit: int) -> Rows:
    requests, needs = problem.requests, problem.needs
    starts = np.zeros(len(problem.weights) + 1, np.int64)
    items = np.empty(
        limit + len(problem.costs), np.int32
    )  # pages that are never touched cost nothing
    seen_by = np.full(len(problem.costs), -1, np.int32)
    size = 0
    for customer in range(len(problem.weights)):
        visited = size
        for at in range(requests.starts[customer], requests.starts[customer + 1]):
            items[size], seen_by[requests.items[at]] = requests.items[at], customer
            size += 1
        while visited < size:
            node = items[visited]
            visited += 1
            for at in range(needs.starts[node], needs.starts[node + 1]):
                if seen_by[needs.items[at]] != customer:
                    items[size], seen_by[needs.items[at]] = needs.items[at], customer
                    size += 1
        if size > limit:
            return Rows(starts[:0].copy(), items[:0].copy())
        starts[customer + 1] = size
    return Rows(starts, items[:size].copy())
