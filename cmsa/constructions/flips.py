"""Serving and dropping customers one at a time, with incremental evaluation.

A requirement's users are the customers whose closures hold it. A customer's marginal cost is what
flipping it adds or frees:

    marginal_costs[j] = Σ costs[i], over the i in j's closure that have no served user but j

So flipping a customer changes another's marginal cost only through a requirement that has no other
served user, or exactly one. The XOR of the served users' ids names that one without a search.

Other files inline `flip`, and Numba's cache does not notice when it changes: after editing it,
delete this folder's `__pycache__`.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cmsa.limits.work import Step, charge_scattered
from cmsa.model.problem import Problem, nobody
from cmsa.model.rows import Floats, Rows, row_sums, transpose
from instances.model import Ints, Mask

# The places in `State.scalars`. A kernel can change an array, but not a tuple's field.
COST = 0
VALUE = 1
BEST_VALUE = 2  # of `State.best`
PRICE = 3  # of a unit of cost; only annealing uses it
_CHANGED_COUNT = 4  # the entries of `State.changed` that are in use
_SCALAR_COUNT = 5

NOT_RECORDING = np.inf  # as the best value: no state can beat it

# The columns of `State.served_users`.
_COUNT = 0
_XOR = 1

# A flip's work, counted in entries of its closure.
_FLIP_OVERHEAD = 8
_BUILD_OVERHEAD = 2
_USERS_PER_ENTRY = 4  # a requirement's users lie in a row, so they are quicker to touch


class State(NamedTuple):
    """The customers that are served, and the best such set within the budget so far."""

    served: Mask
    marginal_costs: Floats
    served_users: NDArray[np.int32]  # for each requirement: their count, and the XOR of their ids
    best: Mask
    changed: NDArray[np.int32]  # the customers flipped since `best` was current
    is_changed: Mask  # the same, as a mask
    scalars: Floats


class Flipper:
    """What flips read and never change, so that threads can share it."""

    def __init__(self, problem: Problem, closures: Rows) -> None:
        self.problem = problem
        self.closures = closures
        self.users = transpose(closures, problem.requirement_count)
        charge_scattered(Step.CLOSE, len(closures.items), problem.requirement_count)

    def state_serving(self, start: Mask) -> State:
        """A new state, which records no best until its best value is lowered."""
        problem = self.problem
        scalars = np.zeros(_SCALAR_COUNT)
        scalars[BEST_VALUE] = NOT_RECORDING

        state = State(
            served=nobody(problem),
            marginal_costs=row_sums(self.closures, problem.costs).astype(np.float64),
            served_users=np.zeros((problem.requirement_count, 2), np.int32),
            best=nobody(problem),
            changed=np.empty(problem.customer_count, np.int32),
            is_changed=nobody(problem),
            scalars=scalars,
        )

        touched = _flip_each(problem, self.closures, self.users, state, np.flatnonzero(start))
        charge_scattered(Step.FLIP, touched, problem.requirement_count)
        return state


@njit(cache=True, nogil=True)
def _flip_each(problem: Problem, closures: Rows, users: Rows, state: State, customers: Ints) -> int:
    touched = 0
    for customer in customers:
        touched += flip(problem, closures, users, state, customer)

    return touched


@njit(cache=True, nogil=True, inline="always")
def flip(problem: Problem, closures: Rows, users: Rows, state: State, customer: int) -> int:
    """Serve or drop a customer, unless serving it would break an exclusion.

    This is annealing's innermost step, so it is one function, and inlined.

    Returns:
        The entries that it touched.
    """
    marginal_costs = state.marginal_costs
    served_users = state.served_users
    scalars = state.scalars

    was_served = state.served[customer]
    sign = -1 if was_served else 1
    first = closures.starts[customer]
    end = closures.starts[customer + 1]
    touched = _FLIP_OVERHEAD + end - first

    if len(problem.conflicts.items) and not was_served:
        touched *= 2  # the check walks the closure too
        if _breaks_exclusion(problem.conflicts, closures, served_users, customer):
            return touched

    # Update the others' marginal costs. The customer's own is the same either way.
    own_cost = marginal_costs[customer]
    own_xor = customer if was_served else 0
    for at in range(first, end):
        requirement = closures.items[at]
        other_users = served_users[requirement, _COUNT] - was_served

        if other_users == 0:
            # It is built or unbuilt, so all its users stop or start paying for it.
            change = sign * problem.costs[requirement]
            first_user = users.starts[requirement]
            end_of_users = users.starts[requirement + 1]
            touched += _BUILD_OVERHEAD + (end_of_users - first_user) // _USERS_PER_ENTRY
            for user_at in range(first_user, end_of_users):
                marginal_costs[users.items[user_at]] -= change
        elif other_users == 1:
            # That user stops or starts being the only one to keep it built.
            other_user = served_users[requirement, _XOR] ^ own_xor
            marginal_costs[other_user] -= sign * problem.costs[requirement]

        served_users[requirement, _COUNT] += sign
        served_users[requirement, _XOR] ^= customer

    marginal_costs[customer] = own_cost
    state.served[customer] = not was_served
    scalars[COST] += sign * own_cost
    scalars[VALUE] += sign * problem.weights[customer]

    # Note the change, so that recording a new best copies only what differs from the last.
    if not state.is_changed[customer]:
        state.is_changed[customer] = True
        state.changed[int(scalars[_CHANGED_COUNT])] = customer
        scalars[_CHANGED_COUNT] += 1

    if scalars[VALUE] > scalars[BEST_VALUE] and scalars[COST] <= problem.budget:
        for at in range(int(scalars[_CHANGED_COUNT])):
            changed = state.changed[at]
            state.best[changed] = state.served[changed]
            state.is_changed[changed] = False

        scalars[BEST_VALUE] = scalars[VALUE]
        scalars[_CHANGED_COUNT] = 0

    return touched


@njit(cache=True, nogil=True)
def _breaks_exclusion(
    conflicts: Rows, closures: Rows, served_users: NDArray[np.int32], customer: int
) -> bool:
    """Whether the customer's closure conflicts with what is built, or with itself."""
    closure = closures.items[closures.starts[customer] : closures.starts[customer + 1]]
    for requirement in closure:
        for at in range(conflicts.starts[requirement], conflicts.starts[requirement + 1]):
            excluded = conflicts.items[at]
            if served_users[excluded, _COUNT] or np.any(closure == excluded):
                return True

    return False
