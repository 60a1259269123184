"""A quick bound that approaches the LP's from above, and the variable fixing that it justifies.

Each customer shares its weight out among the requirements in its closure, and a requirement's load
is the sum of the shares on it. No release is worth more than the loads on what it builds. So a
fractional knapsack over the loads is a bound, however the shares were chosen:

    bound = price·budget + Σ max(0, surplus[i]) + the weight that is not shared out
    surplus[i] = load[i] − price·cost[i]

where the price is the density, load / cost, of the knapsack's first item that does not fit. The
shares are Lagrange multipliers of the rows "a customer needs this requirement".

Levelling the densities drives that bound down to the LP's, long before a minimum cut would end.
It is block coordinate descent on Σ load[i]² / cost[i], where a block is one customer's shares.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba import njit

from cmsa.limits.work import Step, charge_scattered
from cmsa.model.problem import Problem
from cmsa.model.rows import Floats, Rows, row_sums
from instances.model import Ints, Mask

_OVER_RELAXATION = 1.55  # anything under 2 converges, and this about halves the passes
_MOST_NEWTON_STEPS = 40  # a few are enough, but rounding can make the last two alternate
_ROUNDING = 1e-9  # of the total weight: more than the floating-point sums can be off by
_ENTRIES_OF_OVERHEAD = 4  # the work of a customer or requirement, beyond the closures' entries


class Fixings(NamedTuple):
    certain: Mask  # the customers that every good enough release serves
    possible: Mask  # those that one may serve


@dataclass(frozen=True, eq=False)
class Prices:
    """The bound that the shares give, and what it says of each customer.

    Attributes:
        bound: No release is worth more.
        price: Of a unit of cost at the budget.
        loss_if_served: A release that serves the customer is at least this far under the bound.
        loss_if_left: The same, for a release that does not.
        levels: The highest price at which each customer is worth serving.
    """

    bound: float
    price: float
    loss_if_served: Floats
    loss_if_left: Floats
    levels: Floats

    def fixings(self, value: int) -> Fixings:
        """Reduced-cost fixing: what holds for every release that is worth at least `value`."""
        slack = self.bound - value
        return Fixings(certain=self.loss_if_left > slack, possible=self.loss_if_served <= slack)


class Levelling:
    """The shares, one for each entry of the closures. At first they are in proportion to cost.

    A customer of weight 0 takes no part, but keeps its shares for when `reweigh` brings it back.
    """

    def __init__(self, problem: Problem, closures: Rows) -> None:
        self._problem = problem
        self._closures = closures
        self._closure_sizes = np.diff(closures.starts)

        closure_costs = row_sums(closures, problem.costs)
        weight_per_cost = problem.weights / np.maximum(closure_costs, 1)
        entry_costs = problem.costs[closures.items]
        self._shares = np.repeat(weight_per_cost, self._closure_sizes) * entry_costs
        self._charge(Step.PRICE, len(closures.items))

    def reweigh(self, weights: Ints) -> None:
        """Share out new weights in the old proportions, so that a few passes level them again."""
        self._problem = self._problem._replace(weights=weights)
        _rescale(self._closures, weights, self._shares)

    def improve(self, passes: int, should_stop: Callable[[], bool] = lambda: False) -> None:
        """Level each customer's shares anew, so many times over."""
        problem = self._problem
        loads = self._loads()

        takes_part = problem.weights > 0
        entries = int((self._closure_sizes + _ENTRIES_OF_OVERHEAD) @ takes_part)

        for _ in range(passes):
            _level(self._closures, problem.costs, problem.weights, self._shares, loads)
            self._charge(Step.LEVEL, entries)
            if should_stop():
                return

    def prices(self) -> Prices:
        problem = self._problem
        overhead = _ENTRIES_OF_OVERHEAD * problem.requirement_count
        self._charge(Step.PRICE, len(self._closures.items) + overhead)

        loads = self._loads()
        densities = np.full(problem.requirement_count, np.inf)
        np.divide(loads, problem.costs, out=densities, where=problem.costs > 0)

        price = _critical_density(densities, problem.costs, problem.budget)
        surpluses = loads - price * problem.costs
        unshared, loss_if_served, loss_if_left, levels = _by_customer(
            self._closures, problem.weights, self._shares, surpluses, densities
        )

        knapsack_bound = price * problem.budget + surpluses.clip(0).sum()
        padding = _ROUNDING * (problem.total_weight + 1)
        bound = float(knapsack_bound + unshared.sum() + padding)
        return Prices(bound, price, loss_if_served, loss_if_left, levels)

    def _loads(self) -> Floats:
        problem = self._problem
        return _sum_shares(self._closures, problem.weights, self._shares, problem.requirement_count)

    def _charge(self, step: Step, entries: int) -> None:
        charge_scattered(step, entries, self._problem.requirement_count)


def _critical_density(densities: Floats, costs: Ints, budget: int) -> float:
    """The density of the first requirement that does not fit, densest first; 0 where all do."""
    order = np.argsort(-densities)
    fitting = np.searchsorted(np.cumsum(costs[order]), budget, side="right")
    if fitting == len(costs):
        return 0.0

    return float(densities[order[fitting]])


@njit(cache=True, nogil=True)
def _sum_shares(closures: Rows, weights: Ints, shares: Floats, requirement_count: int) -> Floats:
    loads = np.zeros(requirement_count)
    for customer in range(len(weights)):
        if weights[customer]:
            for at in range(closures.starts[customer], closures.starts[customer + 1]):
                loads[closures.items[at]] += shares[at]

    return loads


@njit(cache=True, nogil=True, error_model="numpy")
def _rescale(closures: Rows, weights: Ints, shares: Floats) -> None:
    """Make each customer's shares add up to its weight, unless that is 0."""
    for customer in range(len(weights)):
        total = 0.0
        for at in range(closures.starts[customer], closures.starts[customer + 1]):
            total += shares[at]

        if weights[customer] and total > 0:
            factor = weights[customer] / total
            for at in range(closures.starts[customer], closures.starts[customer + 1]):
                shares[at] *= factor


@njit(cache=True, nogil=True, error_model="numpy")
def _level(closures: Rows, costs: Ints, weights: Ints, shares: Floats, loads: Floats) -> None:
    """One pass of water-filling: pour each customer's weight anew over the others' shares.

    A requirement is a vessel as wide as its cost, which the others have filled with `filled`:

        share[i] = max(0, level·width[i] − filled[i]),    at the level where Σ share[i] = weight

    Given the wet vessels, which are those with a share, that level is
    (weight + Σ filled[i]) / Σ width[i]. Working out each from the other in turn is Newton's method.

    Over-relaxation counts the loads more than once in `filled`, so that each share moves further.
    The sums multiply by `is_wet`, so that they need no branch.
    """
    longest = np.diff(closures.starts).max() if len(weights) else 0
    filled = np.empty(longest)
    width = np.empty(longest)

    for customer in range(len(weights)):
        if not weights[customer]:
            continue

        start = closures.starts[customer]
        size = closures.starts[customer + 1] - start
        for vessel in range(size):
            requirement = closures.items[start + vessel]
            filled[vessel] = _OVER_RELAXATION * loads[requirement] - shares[start + vessel]
            width[vessel] = costs[requirement]

        # Start from the vessels that were wet last time.
        volume = float(weights[customer])
        wet_width = 0.0
        for vessel in range(size):
            is_wet = shares[start + vessel] > 0
            volume += is_wet * filled[vessel]
            wet_width += is_wet * width[vessel]

        if wet_width == 0:
            continue

        level = volume / wet_width
        for _ in range(min(size + 1, _MOST_NEWTON_STEPS)):
            volume = float(weights[customer])
            wet_width = 0.0
            for vessel in range(size):
                is_wet = (filled[vessel] <= level * width[vessel]) & (width[vessel] > 0)
                volume += is_wet * filled[vessel]
                wet_width += is_wet * width[vessel]

            if wet_width == 0 or volume / wet_width == level:
                break

            level = volume / wet_width

        # Pour. A requirement that costs nothing takes no share.
        for vessel in range(size):
            at = start + vessel
            share = max(0.0, level * width[vessel] - filled[vessel]) * (width[vessel] > 0)
            loads[closures.items[at]] += share - shares[at]
            shares[at] = share


@njit(cache=True, nogil=True)
def _by_customer(
    closures: Rows, weights: Ints, shares: Floats, surpluses: Floats, densities: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Each customer's weight that is not shared out, and its three entries in `Prices`."""
    customer_count = len(weights)
    unshared = weights.astype(np.float64)
    loss_if_served = np.zeros(customer_count)
    loss_if_left = np.zeros(customer_count)
    levels = np.full(customer_count, np.inf)

    for customer in range(customer_count):
        for at in range(closures.starts[customer], closures.starts[customer + 1]):
            requirement = closures.items[at]
            surplus = surpluses[requirement]
            share = shares[at] * (weights[customer] > 0)

            unshared[customer] -= share
            levels[customer] = min(levels[customer], densities[requirement])

            # Serving builds the requirement, even at a deficit.
            loss_if_served[customer] += max(0.0, -surplus)

            # Either it is built and this share is wasted, or it is not and its surplus is.
            loss_if_left[customer] += min(share, max(0.0, surplus))

    return np.maximum(unshared, 0.0), loss_if_served, loss_if_left, levels
