"""The problem as a MIP, and how far a backend's answer can be trusted."""

import math
import time
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix

from cmsa.constructions.packing import pack_greedily
from cmsa.mip.backends import run_backend
from cmsa.mip.lean_backends import run_lean_backend
from cmsa.mip.programme import Answer, Effort, Programme
from cmsa.model.problem import Problem, Release, is_feasible, nobody, release_for
from cmsa.model.rows import pairs_of
from cmsa.parameters import FLOW

# Floating-point backends work to one part in a million. Past these they could prove a wrong optimum.
_FLOAT_SAFE_AMOUNT = 10**5
_FLOAT_SAFE_TOTAL = 10**9


@dataclass(frozen=True)
class MipResult:
    release: Release | None = None
    bound: int | None = None

    @property
    def is_optimal(self) -> bool:
        return self.release is not None and self.release.value == self.bound


def solve_mip(
    problem: Problem,
    solver: str,
    effort: Effort,
    rng: np.random.Generator,
    hint: Release | None = None,
) -> MipResult:
    """The best release found and the backend's bound. The time limit is advice: only the supervisor keeps it."""
    if not len(problem.weights):
        return MipResult(release_for(problem, nobody(problem)), 0)

    began = time.monotonic()
    programme = _programme(problem)
    if not effort.is_counted:
        effort = replace(effort, limit=effort.limit - (time.monotonic() - began))

    backend = solver if programme.is_safe_in_floats else "cp-sat"
    seed = int(rng.integers(2**30))
    start = None if hint is None else np.concatenate([hint.served, hint.built])
    if solver == FLOW or effort.is_counted:
        answer = run_lean_backend(backend, programme, effort, seed, start)
    else:
        answer = run_backend(backend, programme, effort, seed, start)
    if answer is None:
        return MipResult()

    release = release_for(problem, answer.chosen[: len(problem.weights)])
    if not is_feasible(
        problem, release.built
    ):  # within the backend's tolerance, but not within ours
        release = pack_greedily(problem, release)
    bound = _bound(answer)
    known = max(release.value, hint.value if hint else 0)
    return MipResult(release, bound if bound is not None and bound >= known else None)


def count_mip_rows(problem: Problem) -> int:
    """The rows of the problem's programme, without building it."""
    return (
        len(problem.requests.items)
        + len(problem.needs.items)
        + len(problem.conflicts.items) // 2
        + 1
    )


def _is_safe_in_floats(problem: Problem) -> bool:
    return all(
        amounts.max(initial=0) <= _FLOAT_SAFE_AMOUNT and amounts.sum() <= _FLOAT_SAFE_TOTAL
        for amounts in (problem.costs, problem.weights)
    )


def _bound(answer: Answer) -> int | None:
    if answer.is_optimal:
        return round(answer.objective)
    if not answer.objective + 0.5 < answer.bound < 1e18:
        return None  # only a backend that says "optimal" may close the gap
    return math.floor(answer.bound * (1 + 1e-7) + 0.5)


def _programme(problem: Problem) -> Programme:
    """Customers come first among the variables. Each row but the last, the budget, has two entries."""
    m, n = len(problem.weights), len(problem.costs)
    customer, wanted = pairs_of(problem.requests)
    dependent, prerequisite = pairs_of(problem.needs)
    one, other = pairs_of(problem.conflicts)
    one, other = one[one <= other], other[one <= other]
    implications = len(customer) + len(dependent)
    pairs = np.arange(implications + len(one))
    rows = np.concatenate([pairs, pairs, np.full(n, len(pairs))])
    columns = np.concatenate(
        [customer, m + np.concatenate([dependent, one, wanted, prerequisite, other, np.arange(n)])]
    )
    entries = np.concatenate(
        [np.ones(len(pairs)), np.where(pairs < implications, -1.0, 1.0), problem.costs]
    )
    matrix = csr_matrix((entries, (rows, columns)), (len(pairs) + 1, m + n))
    upper = np.append(pairs >= implications, problem.budget).astype(np.float64)
    return Programme(
        np.append(problem.weights, np.zeros(n)), matrix, upper, _is_safe_in_floats(problem)
    )
