"""The core: what is left for a MIP once a bound and a good release have fixed all that they can."""

import numpy as np

from cmsa.bounds.levelling import Prices
from cmsa.mip.effort import Effort
from cmsa.mip.solving import MipResult, lift_result, solve_mip
from cmsa.model.problem import Problem, Release, needed_by, nobody, worthwhile
from cmsa.model.subproblem import Subproblem, restrict


def core_of(problem: Problem, prices: Prices | None, incumbent: Release) -> Subproblem:
    """The sub-problem that holds every release at least as good as a feasible incumbent."""
    certain = nobody(problem)
    possible = worthwhile(problem)

    if prices is not None:
        fixings = prices.fixings(incumbent.value)
        certain = fixings.certain
        possible &= fixings.possible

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
    hint = core.project(incumbent)
    result = solve_mip(core.problem, solver, effort, rng, hint)
    return lift_result(problem, core, result, incumbent)
