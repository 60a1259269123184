"""A quick bound that approaches the LP's from above, and the variable fixing that it justifies.

Each customer shares its weight out among the requirements that it needs. No release is worth more than the
shares on what it builds, so a fractional knapsack over the shares is a bound, however they were chosen.
Levelling the shares per unit of cost drives that bound down to the LP's, long before a minimum cut would end.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cmsa.limits.work import Step, charge_scattered
from cmsa.model.problem import Problem
from cmsa.model.rows import Rows, row_sums
from instances.model import Ints, Mask

Floats = NDArray[np.float64]
_OVERSHOOT = 1.55  # over-relaxation; anything under 2 converges, and this about halves the passes
_ENTRIES_OF_OVERHEAD = (
    4  # the work of a customer or requirement, beyond the entries of the closures
)
_MOST_NEWTON_STEPS = 40  # a few are enough, but rounding can make the last two alternate
_ROUNDING = 1e-9  # of the total weight: more than the floating-point sums can be off by


@dataclass(frozen=True, eq=False)
class Prices:
    bound: float
    price: float  # of a unit of cost at the budget
    loss_if_served: (
        Floats  # a release that serves the customer is at least this far under the bound
    )
    loss_if_left: Floats
    levels: Floats  # the highest price at which each customer is worth serving

    def fixings(self, value: int) -> tuple[Mask, Mask]:
        """The customers that every release worth at least `value` serves, and those that it may serve."""
        slack = self.bound - value
        return self.loss_if_left > slack, self.loss_if_served <= slack


class Levelling:
    """A customer of weight 0 takes no part, but keeps its shares for when `reweigh` brings it back."""

    def __init__(self, problem: Problem, closures: Rows) -> None:
        self._problem = problem
        self._closures = closures
        self._sizes = np.diff(closures.starts)

        per_cost = problem.weights / np.maximum(row_sums(closures, problem.costs), 1)
        self._shares = np.repeat(per_cost, self._sizes) * problem.costs[closures.items]
        self._charge(Step.PRICE, len(closures.items))

    def reweigh(self, weights: Ints) -> None:
        """Take new weights, each shared out in the old proportions, so that a few passes level them again."""
        self._problem = self._problem._replace(weights=weights)
        _rescale(self._closures, weights, self._shares)

    def improve(self, passes: int, should_stop: Callable[[], bool] = lambda: False) -> None:
        loads = self._loads()
        entries = int((self._sizes + _ENTRIES_OF_OVERHEAD) @ (self._problem.weights > 0))
        for _ in range(passes):
            _level(self._closures, self._problem.costs, self._problem.weights, self._shares, loads)
            self._charge(Step.LEVEL, entries)
            if should_stop():
                return

    def _charge(self, step: Step, entries: int) -> None:
        charge_scattered(step, entries, len(self._problem.costs))

    def _loads(self) -> Floats:
        return _loads(self._closures, self._problem.weights, self._shares, len(self._problem.costs))

    def prices(self) -> Prices:
        self._charge(
            Step.PRICE, len(self._closures.items) + _ENTRIES_OF_OVERHEAD * len(self._problem.costs)
        )
        costs, weights, budget = self._problem.costs, self._problem.weights, self._problem.budget
        loads = self._loads()
        density = np.divide(loads, costs, out=np.full(len(costs), np.inf), where=costs > 0)
        order = np.argsort(-density)
        first_out = np.searchsorted(np.cumsum(costs[order]), budget, side="right")
        price = float(density[order[first_out]]) if first_out < len(costs) else 0.0
        surplus = loads - price * costs
        unshared, if_served, if_left, levels = _by_customer(
            self._closures, weights, self._shares, surplus, density
        )
        bound = (
            price * budget
            + surplus.clip(0).sum()
            + unshared.sum()
            + _ROUNDING * (weights.sum() + 1)
        )
        return Prices(float(bound), price, if_served, if_left, levels)


@njit(cache=True, nogil=True)
def _loads(closures: Rows, weights: Ints, shares: Floats, n: int) -> Floats:
    loads = np.zeros(n)
    for customer in range(len(weights)):
        if weights[customer]:
            for at in range(closures.starts[customer], closures.starts[customer + 1]):
                loads[closures.items[at]] += shares[at]
    return loads


@njit(cache=True, nogil=True, error_model="numpy")
def _rescale(closures: Rows, weights: Ints, shares: Floats) -> None:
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
    """Pour each customer's weight anew, like water, over the other customers' shares."""
    longest = np.diff(closures.starts).max() if len(weights) else 0
    floor, cost = np.empty(longest), np.empty(longest)
    for customer in range(len(weights)):
        if not weights[customer]:
            continue
        start = closures.starts[customer]
        size = closures.starts[customer + 1] - start
        for at in range(size):
            item = closures.items[start + at]
            floor[at], cost[at] = _OVERSHOOT * loads[item] - shares[start + at], costs[item]
        # Newton's method for the water level, from the places that were wet last time.
        volume, area = float(weights[customer]), 0.0
        for at in range(size):
            is_wet = shares[start + at] > 0
            volume, area = volume + is_wet * floor[at], area + is_wet * cost[at]
        if area == 0:
            continue
        level = volume / area
        for _ in range(min(size + 1, _MOST_NEWTON_STEPS)):
            volume, area = float(weights[customer]), 0.0
            for at in range(size):
                is_wet = (floor[at] <= level * cost[at]) & (cost[at] > 0)
                volume, area = volume + is_wet * floor[at], area + is_wet * cost[at]
            if area == 0 or volume / area == level:
                break
            level = volume / area
        for at in range(size):
            share = max(0.0, level * cost[at] - floor[at]) * (cost[at] > 0)
            loads[closures.items[start + at]] += share - shares[start + at]
            shares[start + at] = share


@njit(cache=True, nogil=True)
def _by_customer(
    closures: Rows, weights: Ints, shares: Floats, surplus: Floats, density: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    m = len(weights)
    unshared, if_served, if_left, levels = (
        weights.astype(np.float64),
        np.zeros(m),
        np.zeros(m),
        np.full(m, np.inf),
    )
    for customer in range(m):
        for at in range(closures.starts[customer], closures.starts[customer + 1]):
            item = closures.items[at]
            share = shares[at] * (weights[customer] > 0)
            unshared[customer] -= share
            if_served[customer] += max(0.0, -surplus[item])
            # Either the item is built and this share is wasted, or it is not and its surplus is.
            if_left[customer] += min(share, max(0.0, surplus[item]))
            levels[customer] = min(levels[customer], density[item])
    return np.maximum(unshared, 0.0), if_served, if_left, levels
