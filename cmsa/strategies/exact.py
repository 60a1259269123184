"""The whole problem at once: by a MIP backend and nothing else, or by flow and then SCIP on the core."""

from collections.abc import Callable
from functools import partial

from cmsa.bounds.bounding import Bounding
from cmsa.constructions.packing import pack_greedily
from cmsa.mip.formulation import count_mip_rows, solve_mip
from cmsa.mip.lean_backends import root_work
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


def solve_exactly_by_flow(run: Run, params: ExactParams) -> str:
    """Round the LP, fix what its bound rules out, and branch on the rest. A core too large is improved in parts.

    Returns why it stopped.
    """
    run.tighten(int(run.problem.weights.sum()))
    run.offer(pack_greedily(run.problem, run.best))

    closures = closures_to_level(run.problem, params)
    short_limit = _SHORT_MIP_SHARE * run.limit
    solver = FlowSolver(run, params, closures, short_limit)
    _until_stalled(run, partial(_round_twice, run, solver), _ROUNDING_PATIENCE, _ROUNDING_SHARE)

    if not run.should_stop():
        bounding = Bounding(run, closures)
        bounding.start()
        bounding.refine()
        _try_proof(run, bounding, short_limit)

        control = SizeControl(run, FLOW, _FIRST_PART)
        while not run.should_stop():
            _until_stalled(
                run, partial(_sweep_core, run, bounding, control), _SWEEP_PATIENCE, _SWEEP_SHARE
            )
            bounding.refine()
            _try_proof(run, bounding, run.remaining)

    reason = run.finish()  # first, or a limit of one iteration would pass for the cause
    run.count_iteration()
    return reason


def _until_stalled(run: Run, step: Callable[[], None], patience: int, share: float) -> None:
    """Repeat the step until so many in a row bring nothing, or its share of the limit is spent."""
    until = run.elapsed + share * run.limit
    in_vain = 0

    while in_vain < patience and not run.should_stop():
        before = run.best.value
        step()
        in_vain = 0 if run.best.value > before else in_vain + 1

        if not run.ignores_clock and run.elapsed > until:
            return


def _round_twice(run: Run, solver: FlowSolver) -> None:
    """The whole problem, then a random part of it, whose LP may split where the whole one's does not."""
    run.offer(solver.solve(run.worthwhile))
    if run.should_stop():
        return

    is_drawn = run.rng.random(len(run.worthwhile)) < run.rng.uniform(*_DRAWN_SHARES)
    run.offer(solver.solve(run.best.served | is_drawn))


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
    if _FEWEST_ROOTS * root_work(count_mip_rows(core.problem)) < limit:
        bounding.prove(core, FLOW, run.effort(limit))
