"""The core: what is left for a MIP once a bound and a good release have fixed all that they can."""

import numpy as np

from cmsa.bounds.levelling import Prices
from cmsa.mip.formulation import MipResult, solve_mip
from cmsa.mip.programme import Effort
from cmsa.model.problem import (
    Problem,
    Release,
    Subproblem,
    affordable,
    needed_by,
    nobody,
    release_for,
    restrict,
)


def core_of(problem: Problem, prices: Prices | None, incumbent: Release) -> Subproblem:
    """The sub-problem that holds every release at least as good as the incumbent, which must be feasible."""
    certain = nobody(problem)
    possible = affordable(problem) & (problem.weights > 0)
    if prices is not None:
        certain, allowed = prices.fixings(incumbent.value)
        possible &= allowed

    return restrict(problem, needed_by(problem, certain), possible)


def solve_core(
    problem: Problem,
    core: Subproblem,
    incumbent: Release,
    solver: str,
    effort: Effort,
    rng: np.random.Generator,
) -> MipResult:
    """The MIP's release and bound, both for the whole of `problem`."""
    hint = release_for(core.problem, incumbent.served[core.customers])
    result = solve_mip(core.problem, solver, effort, rng, hint)
    return lift_result(problem, core, result, incumbent)


def lift_result(
    problem: Problem, sub: Subproblem, result: MipResult, incumbent: Release
) -> MipResult:
    """A sub-problem's result in the terms of its parent. A bound that the incumbent disproves is dropped."""
    release = None
    if result.release is not None:
        release = release_for(problem, sub.lift(result.release.served))

    bound = None
    if result.bound is not None and sub.settled_value + result.bound >= incumbent.value:
        bound = sub.settled_value + result.bound

    return MipResult(release, bound)
