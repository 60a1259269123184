"""The whole problem at once: by a MIP backend alone, or by flow and then SCIP on the core."""

from collections.abc import Callable
from functools import partial

from cmsa.bounds.bounding import Bounding
from cmsa.constructions.packing import pack_greedily
from cmsa.mip.effort import root_work
from cmsa.mip.formulation import count_mip_rows
from cmsa.mip.solving import solve_mip
from cmsa.model.problem import nobody
from cmsa.parameters import FLOW
from cmsa.run import Run
from cmsa.strategies.flow import FlowSolver, closures_to_level
from cmsa.strategies.parameters import ExactParams
from cmsa.strategies.size_control import SizeControl

# Steps in a row that may bring nothing.
_ROUNDING_PATIENCE = 6
_SWEEP_PATIENCE = 3

# Shares of the run's limit.
_ROUNDING_SHARE = 0.4
_SWEEP_SHARE = 0.25
_SHORT_MIP_SHARE = 0.04

_DRAWN_SHARES = (0.2, 0.9)  # of the customers outside the best release
_FIRST_PART = 300  # customers
_FEWEST_ROOTS = 4  # a proof is tried only where its effort would pay for its first LP so many times


def solve_exactly(run: Run, solver: str) -> str:
    """Give the whole MIP to the backend, and say why the run stopped."""
    result = solve_mip(run.problem, solver, run.effort(run.remaining), run.rng)
    run.offer(result.release)
    run.tighten(result.bound)
    run.count_iteration()

    if run.is_proved:
        return "optimal"

    return "time" if run.best.built.any() else "no_solution"


def solve_exactly_by_flow(run: Run, params: ExactParams) -> str:
    """Round the LP, fix what its bound rules out, branch on the rest, and say why it stopped."""
    run.tighten(run.problem.total_weight)
    run.offer(pack_greedily(run.problem, run.best))

    closures = closures_to_level(run.problem, params)
    solver = FlowSolver(run, params, closures, _SHORT_MIP_SHARE * run.limit)
    _until_stalled(run, partial(_round_twice, run, solver), _ROUNDING_PATIENCE, _ROUNDING_SHARE)

    if not run.should_stop():
        _close_gap(run, Bounding(run, closures))

    reason = run.finish()  # first, or a limit of one iteration would pass for the cause
    run.count_iteration()
    return reason


def _close_gap(run: Run, bounding: Bounding) -> None:
    """Try for a proof on the core. While that fails, improve the core in parts and try again."""
    bounding.start()
    bounding.refine()
    _try_proof(run, bounding, _SHORT_MIP_SHARE * run.limit)

    control = SizeControl(run, FLOW, _FIRST_PART)
    sweep = partial(_sweep_core, run, bounding, control)

    while not run.should_stop():
        _until_stalled(run, sweep, _SWEEP_PATIENCE, _SWEEP_SHARE)
        bounding.refine()
        _try_proof(run, bounding, run.remaining)


def _until_stalled(run: Run, step: Callable[[], None], patience: int, share: float) -> None:
    """Repeat the step until so many in a row bring nothing, or its share of the limit is spent."""
    until = run.elapsed + share * run.limit
    in_vain = 0

    while in_vain < patience and not run.should_stop():
        before = run.best.value
        step()

        if run.best.value > before:
            in_vain = 0
        else:
            in_vain += 1

        if not run.ignores_clock and run.elapsed > until:
            return


def _round_twice(run: Run, solver: FlowSolver) -> None:
    """The whole problem, then a random part, whose LP may split where the whole one's does not."""
    run.offer(solver.solve(run.worthwhile))
    if run.should_stop():
        return

    draws = run.rng.random(run.problem.customer_count)
    share = run.rng.uniform(*_DRAWN_SHARES)
    candidates = run.best.served | (draws < share)
    run.offer(solver.solve(candidates))


def _sweep_core(run: Run, bounding: Bounding, control: SizeControl) -> None:
    """Offer the core to SCIP in connected parts, which shrink whenever one is too hard."""
    free = nobody(run.problem)
    free[bounding.core().customers] = True

    while free.any() and not run.should_stop():
        release, free = control.improve(run.best, free, _SHORT_MIP_SHARE * run.limit)
        run.offer(release)


def _try_proof(run: Run, bounding: Bounding, limit: float) -> None:
    if run.should_stop():
        return

    core = bounding.core()
    rows = count_mip_rows(core.problem)
    if _FEWEST_ROOTS * root_work(rows) < limit:
        bounding.prove(core, FLOW, run.effort(limit))
