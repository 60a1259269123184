"""Annealed constructions: flip customers in sweeps, each paying a price for the cost that it adds or frees.

The price has two parts. One drifts up and down with the overspend, and settles at what a unit of cost is
worth at the budget. The other grows with the distance from the budget at once; without it a dense
instance, where serving more customers makes each one cheaper, swings between serving all and none.
"""

import time
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cmsa.packing import pack_greedily
from cmsa.problem import Problem, Release, release_for
from cmsa.rows import Rows, row_sums, transpose
from instances.model import Ints, Mask

_NOISE_SIZE = 2**14
_NOISE = np.log(np.arange(0.5, _NOISE_SIZE) / np.arange(_NOISE_SIZE - 0.5, 0, -1)).astype(np.float32)  # logistic
_VISITS_PER_CALL = 300_000  # customers visited between two looks at the clock
_MELTING = 0.1  # no state counts before this much of the cooling, or the start itself would often be the answer
_COST, _VALUE, _BEST_VALUE, _PRICE, _CHANGES = range(5)


@dataclass(frozen=True)
class Cooling:
    heat_start: float
    heat_end: float
    leeway: float
    sweeps: int
    seconds: float  # cooling speeds up to end by then
    is_timed: bool = True  # False: keep the pace, and stop short if time runs out


class _State(NamedTuple):
    served: Mask
    marginal: NDArray[np.float64]  # the cost that flipping each customer adds or frees
    uses: NDArray[np.int32]  # for each requirement: its served users, and the XOR of their ids
    best: Mask
    changed: NDArray[np.int32]  # the customers flipped since `best` was current
    is_changed: Mask
    totals: NDArray[np.float64]


class Annealer:
    def __init__(self, problem: Problem, closures: Rows) -> None:
        self._problem, self._closures = problem, closures
        self._users = transpose(closures, len(problem.costs))
        self._weights = problem.weights.astype(np.float64)
        self._mean_weight = max(float(self._weights.sum()) / max(int(np.count_nonzero(self._weights)), 1), 1.0)

    def construct(self, start: Mask, price: float, cooling: Cooling, rng: np.random.Generator) -> Release:
        """The best release within budget that annealing from the customers in `start` meets."""
        began = time.monotonic()
        state = self._state(start, price)
        noise = rng.permutation(_NOISE)
        typical_price = max(price, self._weights.sum() / max(self._problem.costs.sum(), 1) / 4, 1e-12)
        spread = max(cooling.leeway * self._mean_weight / typical_price, 0.5)
        batch = max(1, min(_VISITS_PER_CALL // max(len(start), 1), cooling.sweeps // 20))
        progress = 0.0
        while progress < 1:
            if progress >= _MELTING and state.totals[_BEST_VALUE] == np.inf:
                state.totals[_BEST_VALUE] = -1
            steps = np.minimum(progress + np.arange(1, batch + 1) / cooling.sweeps, 1.0)
            heats = cooling.heat_end + (cooling.heat_start - cooling.heat_end) * (1 - steps) ** 1.5
            offsets = rng.integers(_NOISE_SIZE, size=batch)
            _sweep(
                self._problem,
                self._closures,
                self._users,
                self._weights,
                state,
                heats * self._mean_weight,
                spread,
                noise,
                offsets,
            )
            by_clock = (time.monotonic() - began) / max(cooling.seconds, 1e-9)
            progress = max(steps[-1], by_clock) if cooling.is_timed or by_clock >= 1 else steps[-1]
        if not 0 <= state.totals[_BEST_VALUE] < np.inf:
            return pack_greedily(self._problem, release_for(self._problem, state.served))
        return release_for(self._problem, state.best)

    def _state(self, start: Mask, price: float) -> _State:
        m, n = len(self._problem.weights), len(self._problem.costs)
        marginal = row_sums(self._closures, self._problem.costs).astype(np.float64)
        served, best, is_changed = np.zeros((3, m), np.bool_)
        totals = np.array([0.0, 0.0, np.inf, price, 0.0])
        state = _State(served, marginal, np.zeros((n, 2), np.int32), best, np.empty(m, np.int32), is_changed, totals)
        _serve(self._problem, self._closures, self._users, state, np.flatnonzero(start))
        return state


@njit(cache=True, nogil=True)
def _serve(problem: Problem, closures: Rows, users: Rows, state: _State, customers: Ints) -> None:
    for customer in customers:
        _flip(problem, closures, users, state, customer)


@njit(cache=True, nogil=True, error_model="numpy")
def _sweep(
    problem: Problem,
    closures: Rows,
    users: Rows,
    weights: NDArray[np.float64],
    state: _State,
    heats: NDArray[np.float64],
    spread: float,
    noise: NDArray[np.float32],
    offsets: Ints,
) -> None:
    served, marginal, totals = state.served, state.marginal, state.totals
    drift = min(0.3, 0.01 + len(weights) / 30_000)  # a small instance's overspend is mostly noise
    for sweep in range(len(heats)):
        heat, offset, price = heats[sweep], offsets[sweep], totals[_PRICE]
        stiffness = heat / spread**2
        price_now = price + stiffness * (totals[_COST] - problem.budget)
        for customer in range(len(weights)):
            sign = 1.0 - 2.0 * served[customer]
            added = sign * marginal[customer]
            gain = sign * weights[customer] - added * (price_now + 0.5 * stiffness * added)
            if gain > heat * noise[(customer + offset) & (_NOISE_SIZE - 1)]:
                _flip(problem, closures, users, state, customer)
                price_now = price + stiffness * (totals[_COST] - problem.budget)
        totals[_PRICE] = max(0.0, price + drift * (price_now - price))


@njit(cache=True, nogil=True, inline="always")
def _flip(problem: Problem, closures: Rows, users: Rows, state: _State, customer: int) -> None:
    """Serve or drop a customer, unless serving it would break an exclusion, and remember the best state."""
    marginal, uses, totals = state.marginal, state.uses, state.totals
    step = -1 if state.served[customer] else 1
    if len(problem.conflicts.items) and step > 0 and _clashes(problem.conflicts, closures, uses, customer):
        return
    own = marginal[customer]
    for at in range(closures.starts[customer], closures.starts[customer + 1]):
        item = closures.items[at]
        others = uses[item, 0] - (step < 0)
        if others == 0:
            change = step * problem.costs[item]
            for user in range(users.starts[item], users.starts[item + 1]):
                marginal[users.items[user]] -= change
        elif others == 1:
            marginal[uses[item, 1] ^ (customer if step < 0 else 0)] -= step * problem.costs[item]
        uses[item, 0] += step
        uses[item, 1] ^= customer
    marginal[customer] = own
    state.served[customer] = step > 0
    totals[_COST] += step * own
    totals[_VALUE] += step * problem.weights[customer]
    if not state.is_changed[customer]:
        state.is_changed[customer], state.changed[int(totals[_CHANGES])] = True, customer
        totals[_CHANGES] += 1
    if totals[_VALUE] > totals[_BEST_VALUE] and totals[_COST] <= problem.budget:
        for at in range(int(totals[_CHANGES])):
            other = state.changed[at]
            state.best[other], state.is_changed[other] = state.served[other], False
        totals[_BEST_VALUE], totals[_CHANGES] = totals[_VALUE], 0


@njit(cache=True, nogil=True)
def _clashes(conflicts: Rows, closures: Rows, uses: NDArray[np.int32], customer: int) -> bool:
    closure = closures.items[closures.starts[customer] : closures.starts[customer + 1]]
    for item in closure:
        for at in range(conflicts.starts[item], conflicts.starts[item + 1]):
            if uses[conflicts.items[at], 0] or np.any(closure == conflicts.items[at]):
                return True
    return False
