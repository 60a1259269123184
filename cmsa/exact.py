"""The whole MIP and nothing else."""

from cmsa.backends import Effort
from cmsa.mip import solve_mip
from cmsa.run import Run


def solve_exactly(run: Run, solver: str) -> str:
    """Returns why it stopped."""
    result = solve_mip(run.problem, solver, Effort(run.remaining), run.rng)
    if result.release is not None:
        run.offer(result.release)
    if result.bound is not None:
        run.tighten(result.bound)
    run.count_iteration()
    if run.is_proved:
        return "optimal"
    return "time" if run.best.built.any() else "no_solution"
