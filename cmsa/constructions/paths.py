"""Greedy paths, which lead from a release to those of a higher or a lower cost."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numba import njit

from cmsa.constructions.flips import COST, VALUE, Flipper, State, flip
from cmsa.model.problem import Problem
from cmsa.model.rows import Rows
from instances.model import Ints, Mask

_FLIPS_PER_SEGMENT = 60

# Added to both sides of a ratio, so that a weight or a cost of 0 still gets a rank.
_TINY_WEIGHT = 1e-6
_TINY_COST = 1e-9


@dataclass(frozen=True, eq=False)
class Segment:
    """Customers flipped one after another from `start`, with the cost and value after each."""

    start: Mask
    customers: Ints
    costs: Ints
    values: Ints

    def served_after(self, step: int) -> Mask:
        """The customers that are served once `customers[step]` has been flipped."""
        served = self.start.copy()
        served[self.customers[: step + 1]] ^= True
        return served


def greedy_path(flipper: Flipper, start: Mask, *, is_rising: bool) -> Iterator[Segment]:
    """Serve the best customer for its marginal cost, or drop the worst, again and again.

    The path comes in short segments, so that the caller can stop once it brings nothing.
    """
    state = flipper.state_serving(start)
    untried = state.served != is_rising

    while untried.any():
        before = state.served.copy()
        steps = _flip_greedily(
            flipper.problem, flipper.closures, flipper.users, state, untried, is_rising
        )
        customers, costs, values = steps.T
        yield Segment(before, customers, costs, values)


@njit(cache=True, nogil=True)
def _flip_greedily(
    problem: Problem, closures: Rows, users: Rows, state: State, untried: Mask, is_rising: bool
) -> Ints:
    """One segment, as rows of the customer, the cost and the value."""
    tries = min(_FLIPS_PER_SEGMENT, untried.sum())
    sign = 1.0 if is_rising else -1.0
    steps = np.empty((tries, 3), np.int64)
    size = 0

    for _ in range(tries):
        best = 0
        best_ratio = -np.inf
        for customer in range(len(untried)):
            weight = problem.weights[customer] + _TINY_WEIGHT
            cost = state.marginal_costs[customer] + _TINY_COST
            ratio = sign * weight / cost
            if untried[customer] and ratio > best_ratio:
                best = customer
                best_ratio = ratio

        untried[best] = False
        flip(problem, closures, users, state, best)

        if state.served[best] == is_rising:  # an exclusion may have refused the flip
            steps[size, 0] = best
            steps[size, 1] = state.scalars[COST]
            steps[size, 2] = state.scalars[VALUE]
            size += 1

    return steps[:size]
