"""Filling the budget in a given order: the paper's construction, and the repair of any choice of customers."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cmsa.limits.work import Step, charge, charge_scattered
from cmsa.model.problem import Problem, Release, entries_of, is_feasible, release_building
from cmsa.model.rows import Rows, row_sums
from instances.model import Ints, Mask


def construct_randomly(problem: Problem, rng: np.random.Generator, *, top_up: bool) -> Mask:
    """The requirements of customers taken in random order; `top_up` then adds any others that fit."""
    n = len(problem.costs)
    built = np.zeros(n, dtype=np.bool_)
    _add(problem, problem.requests, rng.permutation(len(problem.weights)), built)
    if top_up:
        singletons = Rows(np.arange(n + 1), np.arange(n, dtype=np.int32))
        _add(problem, singletons, rng.permutation(np.flatnonzero(~built)), built)
    return built


def pack(problem: Problem, order: Ints) -> Release:
    """Serve the customers in this order, skipping those that do not fit."""
    built = np.zeros(len(problem.costs), dtype=np.bool_)
    _add(problem, problem.requests, order, built)
    return release_building(problem, built)


def pack_greedily(problem: Problem, preferred: Release, among: Mask | None = None) -> Release:
    """Serve the preferred customers as far as they fit, then the others by weight per added cost.

    Given `among`, it adds nothing for any other customer.
    """
    if among is None:
        among = np.ones_like(preferred.served)

    if is_feasible(problem, preferred.built):
        built = preferred.built.copy()
    else:
        built = np.zeros_like(preferred.built)
        first = np.flatnonzero(among & preferred.served)
        _add(problem, problem.requests, ranked(first, problem.weights[first]), built)

    others = np.flatnonzero(among & ~preferred.served)
    charge(Step.SCAN, entries_of(problem))
    added = row_sums(problem.requests, problem.costs * ~preferred.built)[others]
    ratios = problem.weights[others] / np.maximum(added, 0.5)
    _add(problem, problem.requests, ranked(others, ratios), built)

    return release_building(problem, built)


def ranked(customers: Ints, scores: NDArray[np.number]) -> Ints:
    """The highest score first. Ties keep their order, which a quicker sort would leave to the processor."""
    charge(Step.SORT, len(customers))
    return customers[np.argsort(-scores, kind="stable")]


def _add(problem: Problem, bundles: Rows, order: Ints, built: Mask) -> None:
    """Build each bundle of requirements in turn, with its prerequisites, where all of it fits."""
    visits = _pack(problem, bundles, order, built)
    charge_scattered(Step.PACK, len(order) + visits, len(problem.costs))


@njit(cache=True, nogil=True)
def _pack(problem: Problem, bundles: Rows, order: Ints, built: Mask) -> int:
    costs, needs, conflicts = problem.costs, problem.needs, problem.conflicts
    room = problem.budget - (costs * built).sum()
    added = np.empty(len(costs), np.int32)
    cheapest = costs.min() if len(costs) else 0
    visits = 0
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
        visits += size + bundles.starts[bundle + 1] - bundles.starts[bundle]
        if cost <= room and not clash:
            room -= cost
        else:
            for at in range(size):
                built[added[at]] = False
    return visits
