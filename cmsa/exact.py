"""The whole problem at once: by a MIP backend and nothing else, or by flow and then SCIP on the core."""

from cmsa.bounding import Bounding
from cmsa.flow import FlowSolver, closures_to_level
from cmsa.lean_backends import root_work
from cmsa.mip import rows_of, solve_mip
from cmsa.packing import pack_greedily
from cmsa.parameters import FLOW, ExactParams
from cmsa.problem import Subproblem, nobody
from cmsa.run import Run
from cmsa.size_control import SizeControl

_PATIENCE = 8  # roundings in a row that may bring nothing
_FIRST_PART = 1000  # customers

# Shares of the run's limit.
_ROUNDING_SHARE = 0.4
_SHORT_MIP_SHARE = 0.05
_PARTS_SHARE = 0.15

_FEWEST_ROOTS = 8  # a proof is tried only where its effort would pay for its first LP so many times


def solve_exactly(run: Run, solver: str) -> str:
    """Returns why it stopped."""
    result = solve_mip(run.problem, solver, run.effort(run.remaining), run.rng)
    if result.release is not None:
        run.offer(result.release)
    if result.bound is not None:
        run.tighten(result.bound)
    run.count_iteration()
    if run.is_proved:
        return "optimal"
    return "time" if run.best.built.any() else "no_solution"


def solve_exactly_by_flow(run: Run, params: ExactParams) -> None:
    """Round the LP, fix what its bound rules out, and branch on the rest. A core too large is improved in parts."""
    run.tighten(int(run.problem.weights.sum()))
    run.offer(pack_greedily(run.problem, run.best))

    closures = closures_to_level(run.problem, params)
    short_limit = _SHORT_MIP_SHARE * run.limit
    _round_until_stalled(run, FlowSolver(run, params, closures, short_limit))

    if not run.should_stop():
        bounding = Bounding(run, closures)
        bounding.start()
        bounding.refine()
        _try_proof(run, bounding, short_limit)

        control = SizeControl(run, FLOW, _FIRST_PART)
        while not run.should_stop():
            _improve_in_parts(run, bounding.core(), control)
            bounding.refine()
            _try_proof(run, bounding, run.remaining)

    run.count_iteration()


def _round_until_stalled(run: Run, solver: FlowSolver) -> None:
    in_vain = 0
    while in_vain < _PATIENCE and not run.should_stop():
        before = run.best.value
        run.offer(solver.solve(run.worthwhile))
        in_vain = 0 if run.best.value > before else in_vain + 1

        if not run.ignores_clock and run.elapsed > _ROUNDING_SHARE * run.limit:
            return


def _try_proof(run: Run, bounding: Bounding, limit: float) -> None:
    if run.should_stop():
        return

    core = bounding.core()
    if _FEWEST_ROOTS * root_work(rows_of(core.problem)) < limit:
        bounding.prove(core, FLOW, run.effort(limit))


def _improve_in_parts(run: Run, core: Subproblem, control: SizeControl) -> None:
    """Give each customer of the core one turn in a MIP, as far as the share of the limit goes."""
    free = nobody(run.problem)
    free[core.customers] = True

    until = run.elapsed + _PARTS_SHARE * run.limit
    while free.any() and not run.should_stop():
        release, free = control.improve(run.best, free, _SHORT_MIP_SHARE * run.limit)
        run.offer(release)

        if not run.ignores_clock and run.elapsed > until:
            return
