"""SCIP: as it comes, and as plain branch and bound, whose work can be counted.

SCIP spends most of its time on cutting planes, probing, strong branching and sub-MIPs, and reports
no count of them. The lean SCIP does without those. Its time follows its rows, nodes and simplex
iterations, and it solves our cores sooner too.
"""

import math
import sys
import time
from dataclasses import replace

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp
from ortools.linear_solver.python.model_builder_helper import to_mpmodel_proto

from cmsa.limits.clocks import WorkClock
from cmsa.limits.work import Step, charge
from cmsa.mip.builder import builder_model, solve_model
from cmsa.mip.effort import SHORTEST_LIMIT, Effort, charged_rows, root_work
from cmsa.mip.programme import TRUE_ABOVE, Answer, Programme
from instances.model import Mask

_SECONDS_PER_ROW = 1.2e-5  # to load and free a model, outside SCIP's own time limit
_NO_NODE_LIMIT = -1

_DIVING_HEURISTICS = (
    "actconsdiving",
    "adaptivediving",
    "conflictdiving",
    "distributiondiving",
    "farkasdiving",
    "fracdiving",
    "guideddiving",
    "linesearchdiving",
    "objpscostdiving",
    "pscostdiving",
    "rootsoldiving",
    "veclendiving",
)
_SUBPROBLEM_HEURISTICS = ("alns", "crossover", "gins", "lpface", "mpec", "padm", "rens", "rins")
_ROUNDING_HEURISTICS = (
    "clique",
    "feaspump",
    "intshifting",
    "locks",
    "randrounding",
    "shiftandpropagate",
    "shifting",
    "vbounds",
    "zirounding",
)
_COSTLY_HEURISTICS = _DIVING_HEURISTICS + _SUBPROBLEM_HEURISTICS + _ROUNDING_HEURISTICS

_LEAN_OPTIONS = (
    *(f"heuristics/{name}/freq = -1" for name in _COSTLY_HEURISTICS),
    "propagating/probing/maxprerounds = 0",
    "presolving/maxrestarts = 0",
    "separating/maxrounds = 0",
    "separating/maxroundsroot = 0",
    "branching/pscost/priority = 100000",
    "conflict/enable = FALSE",
)

# A hard MIP's simplex iterations at each node. An easy one takes a tenth as many.
_FEWEST_PIVOTS = 40
_PIVOTS_PER_ROW = 0.05

# How the nodes grow from one counted search to the next.
_LEAST_GROWTH = 2
_MOST_GROWTH = 8


def run_scip(programme: Programme, effort: Effort, seed: int, hint: Mask | None) -> Answer | None:
    """SCIP with its own defaults: the paper's baseline."""
    overhead = _SECONDS_PER_ROW * programme.row_count
    deadline = time.monotonic() + effort.search_seconds(overhead)

    model = builder_model(programme, hint)
    return solve_model(model, "scip", _options(seed, effort.nodes), deadline)


def run_lean_scip(
    programme: Programme, effort: Effort, seed: int, hint: Mask | None
) -> Answer | None:
    """One search, through `pywraplp`: the model builder does not tell the nodes and pivots."""
    rows = programme.row_count
    engine = pywraplp.Solver.CreateSolver("SCIP")
    engine.LoadModelFromProto(to_mpmodel_proto(builder_model(programme)))

    if hint is not None:
        engine.SetHint(engine.variables(), hint.astype(float).tolist())

    if not effort.is_counted:
        overhead = Step.MIP_ROW.units(rows) / 2
        seconds = max(effort.limit - overhead, SHORTEST_LIMIT)
        engine.SetTimeLimit(math.ceil(1000 * seconds))

    options = [*_options(seed, effort.nodes), *_LEAN_OPTIONS]
    if not engine.SetSolverSpecificParametersAsString("\n".join(options)):
        raise RuntimeError("this version of SCIP refuses one of our options")

    status = engine.Solve()
    charge(Step.MIP_ROW, rows)
    charge(Step.MIP_NODE, engine.nodes() * charged_rows(rows))
    charge(Step.MIP_PIVOT, engine.iterations() * charged_rows(rows))

    if status not in (engine.OPTIMAL, engine.FEASIBLE):
        return None

    response = linear_solver_pb2.MPSolutionResponse()
    engine.FillSolutionResponseProto(response)
    return Answer(
        chosen=np.array(response.variable_value) > TRUE_ABOVE,
        objective=response.objective_value,
        bound=response.best_objective_bound,
        is_optimal=status == engine.OPTIMAL,
    )


def run_counted_scip(
    programme: Programme, effort: Effort, seed: int, hint: Mask | None
) -> Answer | None:
    """The lean SCIP, within a limit in work.

    SCIP can stop at a count of nodes but not of pivots, and cannot resume. So the first search gets
    the nodes that even a hard MIP could afford, and each further one starts again with as many as
    the last one's cost allows.
    """
    clock = WorkClock()
    most_nodes = effort.nodes or sys.maxsize
    nodes = min(_nodes_of_a_hard_mip(effort.limit, programme.row_count), most_nodes)

    while True:
        began = clock.elapsed
        answer = run_lean_scip(programme, replace(effort, nodes=nodes), seed, hint)
        if answer is not None and answer.is_optimal:
            return answer

        spent = clock.elapsed - began
        left = effort.limit - clock.elapsed
        growth = min(left / spent, _MOST_GROWTH, most_nodes / nodes)
        if growth < _LEAST_GROWTH:
            return answer

        nodes = int(growth * nodes)


def _nodes_of_a_hard_mip(work: float, rows: int) -> int:
    size = charged_rows(rows)
    pivots = _FEWEST_PIVOTS + _PIVOTS_PER_ROW * rows
    work_per_node = Step.MIP_NODE.units(size) + Step.MIP_PIVOT.units(pivots * size)

    work_after_root = work - root_work(rows)
    return 1 + int(work_after_root / work_per_node)


def _options(seed: int, nodes: int | None) -> list[str]:
    return [
        "limits/gap = 0",
        "limits/absgap = 0",
        "misc/catchctrlc = FALSE",
        f"randomization/randomseedshift = {seed}",
        f"limits/totalnodes = {nodes or _NO_NODE_LIMIT}",
    ]
