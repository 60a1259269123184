"""Filling the budget in a given order: the paper's construction, and greedy repair."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cmsa.limits.work import Step, charge, charge_scattered
from cmsa.model.problem import Problem, Release, entries_of, is_feasible, nothing, release_building
from cmsa.model.rows import Rows, row_sums
from instances.model import Ints, Mask

_LEAST_COST = 0.5  # stands for a cost of 0 in a ratio; any other cost is at least 1


def construct_randomly(problem: Problem, rng: np.random.Generator, *, top_up: bool) -> Mask:
    """The requirements of customers taken in random order, as far as they fit.

    With `top_up`, any other requirements that fit are then added, in random order too.
    """
    built = nothing(problem)
    _add(problem, problem.requests, rng.permutation(problem.customer_count), built)

    if top_up:
        count = problem.requirement_count
        singletons = Rows(np.arange(count + 1), np.arange(count, dtype=np.int32))
        unbuilt = np.flatnonzero(~built)
        _add(problem, singletons, rng.permutation(unbuilt), built)

    return built


def pack(problem: Problem, order: Ints) -> Release:
    """Serve the customers in this order, skipping those that do not fit."""
    built = nothing(problem)
    _add(problem, problem.requests, order, built)
    return release_building(problem, built)


def pack_by_score(problem: Problem, scores: NDArray[np.number]) -> Release:
    """Serve the customers from the highest score down, skipping those that do not fit."""
    customers = np.arange(problem.customer_count)
    return pack(problem, ranked(customers, scores))


def pack_greedily(problem: Problem, preferred: Release, among: Mask | None = None) -> Release:
    """Serve the preferred customers as far as they fit, then the others by weight per added cost.

    Given `among`, it adds nothing for any other customer.
    """
    if among is None:
        among = np.ones_like(preferred.served)

    if is_feasible(problem, preferred.built):
        built = preferred.built.copy()
    else:
        built = nothing(problem)
        first = np.flatnonzero(among & preferred.served)
        heaviest_first = ranked(first, problem.weights[first])
        _add(problem, problem.requests, heaviest_first, built)

    charge(Step.SCAN, entries_of(problem))
    unpaid_costs = problem.costs * ~preferred.built
    added_costs = row_sums(problem.requests, unpaid_costs)

    others = np.flatnonzero(among & ~preferred.served)
    ratios = problem.weights[others] / np.maximum(added_costs[others], _LEAST_COST)
    _add(problem, problem.requests, ranked(others, ratios), built)

    return release_building(problem, built)


def ranked(customers: Ints, scores: NDArray[np.number]) -> Ints:
    """The highest score first.

    Ties keep their order, which a quicker sort would leave to the kind of processor.
    """
    charge(Step.SORT, len(customers))
    return customers[np.argsort(-scores, kind="stable")]


def _add(problem: Problem, bundles: Rows, order: Ints, built: Mask) -> None:
    """Add to `built` each bundle of requirements in turn, with its prerequisites, if all fits."""
    visits = _pack(problem, bundles, order, built)
    charge_scattered(Step.PACK, len(order) + visits, problem.requirement_count)


@njit(cache=True, nogil=True)
def _pack(problem: Problem, bundles: Rows, order: Ints, built: Mask) -> int:
    """The kernel of `_add`. Returns the requirements that it visited."""
    costs = problem.costs
    needs = problem.needs
    conflicts = problem.conflicts

    room = problem.budget - (costs * built).sum()
    cheapest = costs.min() if len(costs) else 0
    added = np.empty(len(costs), np.int32)  # for the bundle on trial
    visits = 0

    for bundle in order:
        if room < cheapest:
            break

        # Build the bundle on trial.
        added_count = 0
        added_cost = 0
        for at in range(bundles.starts[bundle], bundles.starts[bundle + 1]):
            requirement = bundles.items[at]
            if not built[requirement]:
                built[requirement] = True
                added[added_count] = requirement
                added_count += 1
                added_cost += costs[requirement]

        # Add its prerequisites, breadth first, until they are all there or cost too much.
        visited = 0
        has_conflict = False
        while visited < added_count and added_cost <= room:
            requirement = added[visited]
            visited += 1

            for at in range(needs.starts[requirement], needs.starts[requirement + 1]):
                prerequisite = needs.items[at]
                if not built[prerequisite]:
                    built[prerequisite] = True
                    added[added_count] = prerequisite
                    added_count += 1
                    added_cost += costs[prerequisite]

            if len(conflicts.items):
                for at in range(conflicts.starts[requirement], conflicts.starts[requirement + 1]):
                    has_conflict |= built[conflicts.items[at]]

        bundle_size = bundles.starts[bundle + 1] - bundles.starts[bundle]
        visits += bundle_size + added_count

        # Keep it, or take it all back.
        if added_cost <= room and not has_conflict:
            room -= added_cost
        else:
            for at in range(added_count):
                built[added[at]] = False

    return visits
