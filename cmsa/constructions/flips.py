"""Serving and dropping customers one at a time, with every customer's marginal cost kept up to date."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cmsa.limits.work import Step, charge_scattered
from cmsa.model.problem import Problem
from cmsa.model.rows import Rows, row_sums, transpose
from instances.model import Ints, Mask

COST, VALUE, BEST_VALUE, PRICE, CHANGES = range(5)  # what `State.totals` holds
_PATH_PART = 60  # flips

# A flip's work, counted in entries of its closure. A requirement's users lie in a row, and are quicker to touch.
_FLIP_OVERHEAD = 8
_BUILD_OVERHEAD = 2
_USERS_PER_ENTRY = 4


class State(NamedTuple):
    served: Mask
    marginal: NDArray[np.float64]  # the cost that flipping each customer adds or frees
    uses: NDArray[np.int32]  # for each requirement: its served users, and the XOR of their ids
    best: Mask
    changed: NDArray[np.int32]  # the customers flipped since `best` was current
    is_changed: Mask
    totals: NDArray[np.float64]


class PathPart(NamedTuple):
    """Customers flipped one after another from `start`, with the cost and value after each."""

    start: Mask
    customers: Ints
    costs: Ints
    values: Ints


class Flipper:
    def __init__(self, problem: Problem, closures: Rows) -> None:
        self._problem, self._closures = problem, closures
        self._users = transpose(closures, len(problem.costs))
        charge_scattered(Step.CLOSE, len(closures.items), len(problem.costs))

    def greedy_path(self, start: Mask, is_rising: bool) -> Iterator[PathPart]:
        """Serve the best customer for its cost, or drop the worst, again and again."""
        state = self._state(start, 0.0)
        is_open = state.served != is_rising
        while is_open.any():
            before = state.served.copy()
            flips = _flip_greedily(
                self._problem, self._closures, self._users, state, is_open, is_rising
            )
            yield PathPart(before, *flips.T)

    def _state(self, start: Mask, price: float) -> State:
        m, n = len(self._problem.weights), len(self._problem.costs)
        marginal = row_sums(self._closures, self._problem.costs).astype(np.float64)
        served, best, is_changed = np.zeros((3, m), np.bool_)
        totals = np.array([0.0, 0.0, np.inf, price, 0.0])
        state = State(
            served,
            marginal,
            np.zeros((n, 2), np.int32),
            best,
            np.empty(m, np.int32),
            is_changed,
            totals,
        )
        touched = _serve(self._problem, self._closures, self._users, state, np.flatnonzero(start))
        charge_scattered(Step.FLIP, touched, n)
        return state


@njit(cache=True, nogil=True)
def _serve(problem: Problem, closures: Rows, users: Rows, state: State, customers: Ints) -> int:
    touched = 0
    for customer in customers:
        touched += flip(problem, closures, users, state, customer)
    return touched


@njit(cache=True, nogil=True)
def _flip_greedily(
    problem: Problem, closures: Rows, users: Rows, state: State, is_open: Mask, is_rising: bool
) -> Ints:
    flips = np.empty((min(_PATH_PART, is_open.sum()), 3), np.int64)
    sign, size = 1.0 if is_rising else -1.0, 0
    for _ in range(len(flips)):
        best, best_ratio = 0, -np.inf
        for customer in range(len(is_open)):
            ratio = sign * (problem.weights[customer] + 1e-6) / (state.marginal[customer] + 1e-9)
            if is_open[customer] and ratio > best_ratio:
                best, best_ratio = customer, ratio
        is_open[best] = False
        flip(problem, closures, users, state, best)
        if state.served[best] == is_rising:
            flips[size, 0], flips[size, 1], flips[size, 2] = (
                best,
                state.totals[COST],
                state.totals[VALUE],
            )
            size += 1
    return flips[:size]


@njit(cache=True, nogil=True, inline="always")
def flip(problem: Problem, closures: Rows, users: Rows, state: State, customer: int) -> int:
    """Serve or drop a customer, unless serving it would break an exclusion, and remember the best state.

    Returns the entries that it touched.
    """
    touched = _FLIP_OVERHEAD + closures.starts[customer + 1] - closures.starts[customer]
    marginal, uses, totals = state.marginal, state.uses, state.totals
    step = -1 if state.served[customer] else 1
    if len(problem.conflicts.items) and step > 0:
        touched *= 2
        if _clashes(problem.conflicts, closures, uses, customer):
            return touched
    own = marginal[customer]
    for at in range(closures.starts[customer], closures.starts[customer + 1]):
        item = closures.items[at]
        others = uses[item, 0] - (step < 0)
        if others == 0:
            change = step * problem.costs[item]
            touched += (
                _BUILD_OVERHEAD + (users.starts[item + 1] - users.starts[item]) // _USERS_PER_ENTRY
            )
            for user in range(users.starts[item], users.starts[item + 1]):
                marginal[users.items[user]] -= change
        elif others == 1:
            marginal[uses[item, 1] ^ (customer if step < 0 else 0)] -= step * problem.costs[item]
        uses[item, 0] += step
        uses[item, 1] ^= customer
    marginal[customer] = own
    state.served[customer] = step > 0
    totals[COST] += step * own
    totals[VALUE] += step * problem.weights[customer]
    if not state.is_changed[customer]:
        state.is_changed[customer], state.changed[int(totals[CHANGES])] = True, customer
        totals[CHANGES] += 1
    if totals[VALUE] > totals[BEST_VALUE] and totals[COST] <= problem.budget:
        for at in range(int(totals[CHANGES])):
            other = state.changed[at]
            state.best[other], state.is_changed[other] = state.served[other], False
        totals[BEST_VALUE], totals[CHANGES] = totals[VALUE], 0
    return touched


@njit(cache=True, nogil=True)
def _clashes(conflicts: Rows, closures: Rows, uses: NDArray[np.int32], customer: int) -> bool:
    closure = closures.items[closures.starts[customer] : closures.starts[customer + 1]]
    for item in closure:
        for at in range(conflicts.starts[item], conflicts.starts[item + 1]):
            if uses[conflicts.items[at], 0] or np.any(closure == conflicts.items[at]):
                return True
    return False
