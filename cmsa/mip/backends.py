"""Which backend gets a programme.

Each runs through OR-Tools on one thread, allows no gap, and leaves Ctrl-C to the supervisor.
"""

from cmsa.mip.cp_sat import run_counted_cp_sat, run_cp_sat
from cmsa.mip.effort import Effort, root_work
from cmsa.mip.highs import run_highs
from cmsa.mip.programme import Answer, Programme
from cmsa.mip.scip import run_counted_scip, run_lean_scip, run_scip
from cmsa.parameters import FLOW
from instances.model import Mask


def run_backend(
    solver: str, programme: Programme, effort: Effort, seed: int, hint: Mask | None
) -> Answer | None:
    """The best solution that the backend for `solver` finds, or None where it finds none."""
    # The first LP cannot be stopped, so under flow or counted work it must fit the effort.
    is_lean = solver == FLOW or effort.is_counted
    if is_lean and root_work(programme.row_count) > effort.limit:
        return None

    if solver == "cp-sat" or not programme.is_safe_in_floats:
        if effort.is_counted:
            return run_counted_cp_sat(programme, effort, seed, hint)

        return run_cp_sat(programme, effort, seed, hint)

    if effort.is_counted:
        return run_counted_scip(programme, effort, seed, hint)

    if solver == FLOW:
        return run_lean_scip(programme, effort, seed, hint)

    if solver == "highs":
        return run_highs(programme, effort, seed)

    return run_scip(programme, effort, seed, hint)
