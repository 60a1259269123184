"""Filling the budget in a given order: the paper's construction, and the repair of any choice of customers."""

import numpy as np
from numba import njit

from cmsa.problem import Problem, Release, release_for
from cmsa.rows import Rows, row_sums, within
from instances.model import Ints, Mask


def construct_randomly(problem: Problem, rng: np.random.Generator, *, top_up: bool) -> Mask:
    """The requirements of customers taken in random order; `top_up` then adds any others that fit."""
    n = len(problem.costs)
    built = np.zeros(n, dtype=np.bool_)
    _pack(problem, problem.requests, rng.permutation(len(problem.weights)), built)
    if top_up:
        singletons = Rows(np.arange(n + 1), np.arange(n, dtype=np.int32))
        _pack(problem, singletons, rng.permutation(np.flatnonzero(~built)), built)
    return built


def pack(problem: Problem, order: Ints) -> Release:
    """Serve the customers in this order, skipping those that do not fit."""
    built = np.zeros(len(problem.costs), dtype=np.bool_)
    _pack(problem, problem.requests, order, built)
    return release_for(problem, within(problem.requests, built))


def pack_greedily(problem: Problem, preferred: Release) -> Release:
    """Serve the preferred customers as far as they fit, then the others by weight per added cost."""
    first, rest = np.flatnonzero(preferred.served), np.flatnonzero(~preferred.served)
    added = row_sums(problem.requests, problem.costs * ~preferred.built)[rest]
    first = first[np.argsort(-problem.weights[first], kind="stable")]
    rest = rest[np.argsort(-problem.weights[rest] / np.maximum(added, 0.5), kind="stable")]
    return pack(problem, np.concatenate([first, rest]))


@njit(cache=True, nogil=True)
def _pack(problem: Problem, bundles: Rows, order: Ints, built: Mask) -> None:
    costs, needs, conflicts = problem.costs, problem.needs, problem.conflicts
    room = problem.budget - (costs * built).sum()
    added = np.empty(len(costs), np.int32)
    cheapest = costs.min() if len(costs) else 0
    for bundle in order:
        if room < cheapest:
            break
        size = cost = 0
        for at in range(bundles.starts[bundle], bundles.starts[bundle + 1]):
            item = bundles.items[at]
            if not built[item]:
                built[item], added[size] = True, item
                size, cost = size + 1, cost + costs[item]
        visited, clash = 0, False
        while visited < size and cost <= room:
            node = added[visited]
            visited += 1
            for at in range(needs.starts[node], needs.starts[node + 1]):
                item = needs.items[at]
                if not built[item]:
                    built[item], added[size] = True, item
                    size, cost = size + 1, cost + costs[item]
            if len(conflicts.items):
                for at in range(conflicts.starts[node], conflicts.starts[node + 1]):
                    clash |= built[conflicts.items[at]]
        if cost <= room and not clash:
            room -= cost
        else:
            for at in range(size):
                built[added[at]] = False
