"""The problem as a binary programme.

The variables are the customers' y and then the requirements' x. The rows, in order, are:

    y[j] − x[i] ≤ 0              where customer j requests requirement i
    x[l] − x[i] ≤ 0              where l needs i as a prerequisite
    x[l] + x[i] ≤ 1              where l and i conflict
    Σ costs[i]·x[i] ≤ budget
"""

import numpy as np
from scipy.sparse import csr_matrix

from cmsa.mip.programme import Programme
from cmsa.model.problem import Problem, Release
from cmsa.model.rows import pairs_of
from instances.model import Ints, Mask

# Floating-point backends work to one part in a million. Past these they could prove a wrong
# optimum.
_FLOAT_SAFE_AMOUNT = 10**5
_FLOAT_SAFE_TOTAL = 10**9


def programme_of(problem: Problem) -> Programme:
    first_x = problem.customer_count
    x_columns = first_x + np.arange(problem.requirement_count)

    customers, requested = pairs_of(problem.requests)
    dependents, prerequisites = pairs_of(problem.needs)
    excluding, excluded = _exclusions_once(problem)

    # Each row but the budget's has two entries: 1 on the left, and ±1 on the right.
    left_columns = np.concatenate([customers, first_x + dependents, first_x + excluding])
    right_columns = first_x + np.concatenate([requested, prerequisites, excluded])
    pair_count = len(left_columns)
    pair_rows = np.arange(pair_count)
    is_exclusion = pair_rows >= len(customers) + len(dependents)
    right_entries = np.where(is_exclusion, 1.0, -1.0)

    budget_rows = np.full(problem.requirement_count, pair_count)
    rows = np.concatenate([pair_rows, pair_rows, budget_rows])
    columns = np.concatenate([left_columns, right_columns, x_columns])
    entries = np.concatenate([np.ones(pair_count), right_entries, problem.costs])
    shape = (pair_count + 1, problem.customer_count + problem.requirement_count)

    return Programme(
        objective=np.append(problem.weights, np.zeros(problem.requirement_count)),
        matrix=csr_matrix((entries, (rows, columns)), shape),
        upper=np.append(is_exclusion, problem.budget).astype(np.float64),
        is_safe_in_floats=_is_safe_in_floats(problem.costs) and _is_safe_in_floats(problem.weights),
    )


def count_mip_rows(problem: Problem) -> int:
    """The rows of the problem's programme, without building it."""
    implications = len(problem.requests.items) + len(problem.needs.items)
    exclusions = len(problem.conflicts.items) // 2
    return implications + exclusions + 1


def variables_of(release: Release) -> Mask:
    """The release as a solution of the programme."""
    return np.concatenate([release.served, release.built])


def customers_of(problem: Problem, variables: Mask) -> Mask:
    """The customers that a solution of the programme serves."""
    return variables[: problem.customer_count]


def _exclusions_once(problem: Problem) -> tuple[Ints, Ints]:
    """The problem lists each exclusion from both sides."""
    excluding, excluded = pairs_of(problem.conflicts)
    is_first_side = excluding <= excluded
    return excluding[is_first_side], excluded[is_first_side]


def _is_safe_in_floats(amounts: Ints) -> bool:
    largest = int(amounts.max(initial=0))
    total = int(amounts.sum())
    return largest <= _FLOAT_SAFE_AMOUNT and total <= _FLOAT_SAFE_TOTAL
