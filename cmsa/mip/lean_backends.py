"""Backends whose work can be counted: plain branch and bound, for `flow` and for runs limited by work.

SCIP spends most of its time on cutting planes, probing, strong branching and sub-MIPs, and reports no count of
them. Without those, its time follows its rows, nodes and simplex iterations, and it solves our cores sooner too.
"""

import math
import sys
from dataclasses import replace
from functools import partial

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp
from ortools.linear_solver.python.model_builder_helper import to_mpmodel_proto

from cmsa.limits.clocks import WorkClock
from cmsa.limits.work import Step, charge
from cmsa.mip.backends import SHORTEST_LIMIT, builder_model, run_backend, scip_options
from cmsa.mip.programme import Answer, Effort, Programme
from instances.model import Mask

_COSTLY_HEURISTICS = (
    *(
        "actconsdiving",
        "adaptivediving",
        "conflictdiving",
        "distributiondiving",
        "farkasdiving",
        "fracdiving",
    ),
    *(
        "guideddiving",
        "linesearchdiving",
        "objpscostdiving",
        "pscostdiving",
        "rootsoldiving",
        "veclendiving",
    ),
    *("alns", "crossover", "gins", "lpface", "mpec", "padm", "rens", "rins"),
    *(
        "clique",
        "feaspump",
        "intshifting",
        "locks",
        "randrounding",
        "shiftandpropagate",
        "shifting",
        "vbounds",
    ),
    "zirounding",
)
_LEAN_SCIP = (
    *(f"heuristics/{name}/freq = -1" for name in _COSTLY_HEURISTICS),
    "propagating/probing/maxprerounds = 0",
    "presolving/maxrestarts = 0",
    "separating/maxrounds = 0",
    "separating/maxroundsroot = 0",
    "branching/pscost/priority = 100000",
    "conflict/enable = FALSE",
)
_ROWS_OF_OVERHEAD = 500  # what a node or a pivot costs beyond its rows

# A hard MIP's simplex iterations at each node. An easy one takes a tenth as many.
_FEWEST_PIVOTS = 40
_PIVOTS_PER_ROW = 0.05

# How the nodes grow from one counted search to the next.
_LEAST_GROWTH = 2
_MOST_GROWTH = 8


def root_work(rows: int) -> float:
    """The units that loading a programme and solving its first LP should take, at a pivot a row."""
    return Step.MIP_ROW.units(rows) + Step.MIP_PIVOT.units(rows * (rows + _ROWS_OF_OVERHEAD))


def run_lean_backend(
    solver: str, programme: Programme, effort: Effort, seed: int, hint: Mask | None
) -> Answer | None:
    """The best solution, or None where there is none. The first LP cannot be stopped, so it must fit the effort."""
    if root_work(len(programme.upper)) > effort.limit:
        return None

    if solver == "cp-sat":
        backend = _run_counted_cp_sat if effort.is_counted else partial(run_backend, solver)
    else:
        backend = _run_counted_scip if effort.is_counted else _run_scip

    return backend(programme, effort, seed, hint)


def _run_counted_scip(
    programme: Programme, effort: Effort, seed: int, hint: Mask | None
) -> Answer | None:
    """SCIP can stop at a count of nodes but not of pivots, and cannot resume.

    So the first search gets the nodes that even a hard MIP could afford, and each further one starts again with as
    many as the last one's cost allows.
    """
    clock = WorkClock()
    most_nodes = effort.nodes or sys.maxsize
    nodes = min(_nodes_of_a_hard_mip(effort.limit, len(programme.upper)), most_nodes)

    while True:
        began = clock.elapsed
        answer = _run_scip(programme, replace(effort, nodes=nodes), seed, hint)
        if answer is not None and answer.is_optimal:
            return answer

        affordable = (effort.limit - clock.elapsed) / (clock.elapsed - began)
        growth = min(affordable, _MOST_GROWTH, most_nodes / nodes)
        if growth < _LEAST_GROWTH:
            return answer

        nodes = int(growth * nodes)


def _run_scip(programme: Programme, effort: Effort, seed: int, hint: Mask | None) -> Answer | None:
    """Through `pywraplp`, because `model_builder` does not tell the nodes and iterations."""
    rows = len(programme.upper)
    engine = pywraplp.Solver.CreateSolver("SCIP")
    engine.LoadModelFromProto(to_mpmodel_proto(builder_model(programme, None)))
    if hint is not None:
        engine.SetHint(engine.variables(), hint.astype(float).tolist())

    if not effort.is_counted:
        engine.SetTimeLimit(
            math.ceil(1000 * max(effort.limit - Step.MIP_ROW.units(rows) / 2, SHORTEST_LIMIT))
        )

    options = [*scip_options(seed, effort.nodes), *_LEAN_SCIP]
    if not engine.SetSolverSpecificParametersAsString("\n".join(options)):
        raise RuntimeError("this version of SCIP refuses one of our options")

    status = engine.Solve()
    charge(Step.MIP_ROW, rows)
    charge(Step.MIP_NODE, engine.nodes() * (rows + _ROWS_OF_OVERHEAD))
    charge(Step.MIP_PIVOT, engine.iterations() * (rows + _ROWS_OF_OVERHEAD))
    if status not in (engine.OPTIMAL, engine.FEASIBLE):
        return None

    response = linear_solver_pb2.MPSolutionResponse()
    engine.FillSolutionResponseProto(response)
    chosen = np.array(response.variable_value) > 0.5
    return Answer(
        chosen, response.objective_value, response.best_objective_bound, status == engine.OPTIMAL
    )


def _nodes_of_a_hard_mip(work: float, rows: int) -> int:
    size = rows + _ROWS_OF_OVERHEAD
    pivots = _FEWEST_PIVOTS + _PIVOTS_PER_ROW * rows
    per_node = Step.MIP_NODE.units(size) + Step.MIP_PIVOT.units(pivots * size)
    return 1 + int((work - root_work(rows)) / per_node)


def _run_counted_cp_sat(
    programme: Programme, effort: Effort, seed: int, hint: Mask | None
) -> Answer | None:
    """Through `cp_model`, because `model_builder` does not tell the deterministic time."""
    from ortools.sat.python import cp_model  # it loads pandas, which most runs can do without

    model = cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in programme.objective]
    model.maximize(
        cp_model.LinearExpr.weighted_sum(variables, programme.objective.astype(np.int64).tolist())
    )

    rows = programme.matrix.astype(np.int64).tolil()
    for columns, entries, upper in zip(rows.rows, rows.data, programme.upper, strict=True):
        terms = [variables[column] for column in columns]
        model.add(cp_model.LinearExpr.weighted_sum(terms, entries) <= int(upper))

    if hint is not None:
        for variable, chosen in zip(variables, hint.tolist(), strict=True):
            model.add_hint(variable, chosen)

    engine = cp_model.CpSolver()
    engine.parameters.num_workers = 1
    engine.parameters.linearization_level = 2
    engine.parameters.catch_sigint_signal = False
    engine.parameters.random_seed = seed
    engine.parameters.cp_model_presolve = programme.is_safe_in_floats
    if effort.nodes:
        engine.parameters.max_number_of_conflicts = effort.nodes

    search_limit = effort.limit - Step.MIP_ROW.units(len(programme.upper))
    engine.parameters.max_deterministic_time = search_limit / Step.SAT_SECOND.units(1)

    status = engine.solve(model)
    charge(Step.MIP_ROW, len(programme.upper))
    charge(Step.SAT_SECOND, engine.deterministic_time)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None

    chosen = np.array(engine.response_proto.solution) > 0
    return Answer(
        chosen, engine.objective_value, engine.best_objective_bound, status == cp_model.OPTIMAL
    )
