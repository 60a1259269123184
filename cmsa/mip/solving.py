"""Solving a problem as a MIP, and how far a backend's answer can be trusted."""

import math
import time
from dataclasses import dataclass, replace

import numpy as np

from cmsa.constructions.packing import pack_greedily
from cmsa.mip.backends import run_backend
from cmsa.mip.effort import Effort
from cmsa.mip.formulation import customers_of, programme_of, variables_of
from cmsa.mip.programme import Answer
from cmsa.model.problem import Problem, Release, is_feasible, nobody, release_for
from cmsa.model.subproblem import Subproblem

_SEED_COUNT = 2**30
_INFINITE_BOUND = 1e18  # backends give a huge number where they have no bound

# A floating-point bound is padded by both before it is rounded down.
_RELATIVE_PADDING = 1e-7
_ABSOLUTE_PADDING = 0.5


@dataclass(frozen=True)
class MipResult:
    """A feasible release and a valid bound, each None where the backend gave none."""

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
    """The best release that the backend finds, and its bound.

    A time limit is advice to a backend: only the supervisor keeps it.
    """
    if problem.customer_count == 0:
        return MipResult(release_for(problem, nobody(problem)), bound=0)

    began = time.monotonic()
    programme = programme_of(problem)
    if not effort.is_counted:
        spent = time.monotonic() - began
        effort = replace(effort, limit=effort.limit - spent)

    seed = int(rng.integers(_SEED_COUNT))
    start = None if hint is None else variables_of(hint)
    answer = run_backend(solver, programme, effort, seed, start)
    if answer is None:
        return MipResult()

    release = _feasible_release(problem, answer)
    known_value = release.value
    if hint is not None:
        known_value = max(known_value, hint.value)

    return MipResult(release, _unless_disproved(_whole_bound(answer), known_value))


def lift_result(
    problem: Problem, sub: Subproblem, result: MipResult, incumbent: Release
) -> MipResult:
    """A sub-problem's result in the terms of its parent, `problem`."""
    release = None
    if result.release is not None:
        release = release_for(problem, sub.lift(result.release.served))

    bound = None
    if result.bound is not None:
        bound = _unless_disproved(sub.settled_value + result.bound, incumbent.value)

    return MipResult(release, bound)


def _feasible_release(problem: Problem, answer: Answer) -> Release:
    release = release_for(problem, customers_of(problem, answer.chosen))
    if is_feasible(problem, release.built):
        return release

    # It was within the backend's tolerance, but is not within ours.
    return pack_greedily(problem, release)


def _whole_bound(answer: Answer) -> int | None:
    """The backend's bound as an integer. Only a backend that says "optimal" may close the gap."""
    if answer.is_optimal:
        return round(answer.objective)

    if answer.objective + _ABSOLUTE_PADDING < answer.bound < _INFINITE_BOUND:
        return math.floor(answer.bound * (1 + _RELATIVE_PADDING) + _ABSOLUTE_PADDING)

    return None


def _unless_disproved(bound: int | None, known_value: int) -> int | None:
    """The bound, or None where a release is known to be worth more."""
    if bound is None or bound < known_value:
        return None

    return bound
