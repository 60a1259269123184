"""Binary programmes through OR-Tools: one thread, no gap, and Ctrl-C left to the supervisor."""

import time
from datetime import timedelta

import numpy as np
from ortools.linear_solver.python.model_builder_helper import (
    ModelBuilderHelper,
    ModelSolverHelper,
    SolveStatus,
)

from cmsa.mip.programme import Answer, Effort, Programme
from instances.model import Mask

SHORTEST_LIMIT = 0.002  # seconds; zero would mean no limit

# Spent loading and freeing a model, outside the backend's own time limit.
_SECONDS_PER_ROW = {"scip": 1.2e-5, "highs": 8e-6, "cp-sat": 6e-6}
_HIGHS_OVERRUN = (
    0.2  # of its limit: it seldom looks at the clock, and a killed backend's solution is lost
)

# On large coefficients, both of CP-SAT's presolves prove wrong optima (google/or-tools #5293).
_NO_PRESOLVE = ["cp_model_presolve:false", "mip_presolve_level:0"]


def run_backend(
    solver: str, programme: Programme, effort: Effort, seed: int, hint: Mask | None
) -> Answer | None:
    """The backend's best solution, or None where it found none. The effort is in seconds."""
    overhead = min(_SECONDS_PER_ROW[solver] * len(programme.upper), effort.limit / 2)
    deadline = time.monotonic() + effort.limit - overhead
    if solver == "highs":
        return _run_highs(
            programme, deadline - _HIGHS_OVERRUN * (effort.limit - overhead), effort.nodes, seed
        )

    if solver == "scip":
        options = scip_options(seed, effort.nodes)
    else:
        options = _cp_sat_options(seed, effort.nodes, programme)

    model = builder_model(programme, hint)
    engine = ModelSolverHelper("scip" if solver == "scip" else "sat")
    engine.set_solver_specific_parameters("\n".join(options))
    engine.set_time_limit_in_seconds(_seconds_until(deadline))
    engine.solve(model)
    if engine.status() not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None

    is_optimal = engine.status() == SolveStatus.OPTIMAL
    return Answer(
        engine.variable_values() > 0.5,
        engine.objective_value(),
        engine.best_objective_bound(),
        is_optimal,
    )


def scip_options(seed: int, nodes: int | None) -> list[str]:
    return [
        "limits/gap = 0",
        "limits/absgap = 0",
        "misc/catchctrlc = FALSE",
        f"randomization/randomseedshift = {seed}",
        f"limits/totalnodes = {nodes or -1}",
    ]


def _cp_sat_options(seed: int, nodes: int | None, programme: Programme) -> list[str]:
    options = [
        "num_workers:1",
        "linearization_level:2",
        "catch_sigint_signal:false",
        f"random_seed:{seed}",
    ]
    if nodes:
        options.append(f"max_number_of_conflicts:{nodes}")
    if not programme.is_safe_in_floats:
        options += _NO_PRESOLVE

    return options


def _seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), SHORTEST_LIMIT)


def builder_model(programme: Programme, hint: Mask | None) -> ModelBuilderHelper:
    count, lower = len(programme.objective), np.full(len(programme.upper), -np.inf)
    model = ModelBuilderHelper()
    model.fill_model_from_sparse_data(
        np.zeros(count),
        np.ones(count),
        programme.objective,
        lower,
        programme.upper,
        programme.matrix,
    )
    for variable in range(count):
        model.set_var_integrality(variable, True)
    for variable, chosen in enumerate([] if hint is None else hint.tolist()):
        model.add_hint(variable, chosen)
    model.set_maximize(True)
    return model


def _run_highs(
    programme: Programme, deadline: float, nodes: int | None, seed: int
) -> Answer | None:
    """Through MathOpt, because `model_builder` drops HiGHS's solution when a limit stops it."""
    from ortools.math_opt.model_pb2 import ModelProto
    from ortools.math_opt.python import mathopt

    count, rows, entries = len(programme.objective), len(programme.upper), programme.matrix.tocoo()
    proto = ModelProto(
        variables={
            "ids": range(count),
            "lower_bounds": [0] * count,
            "upper_bounds": [1] * count,
            "integers": [True] * count,
        },
        objective={
            "maximize": True,
            "linear_coefficients": {"ids": range(count), "values": programme.objective.tolist()},
        },
        linear_constraints={
            "ids": range(rows),
            "lower_bounds": [-np.inf] * rows,
            "upper_bounds": programme.upper.tolist(),
        },
        linear_constraint_matrix={
            "row_ids": entries.row.tolist(),
            "column_ids": entries.col.tolist(),
            "coefficients": entries.data.tolist(),
        },
    )
    model = mathopt.Model.from_model_proto(proto)
    limit = timedelta(seconds=_seconds_until(deadline))
    options = mathopt.SolveParameters(
        time_limit=limit, node_limit=nodes, random_seed=seed, relative_gap_tolerance=0
    )
    options.highs.int_options["threads"] = 1
    result = mathopt.solve(model, mathopt.SolverType.HIGHS, params=options)
    if not result.has_primal_feasible_solution():
        return None
    chosen = np.zeros(count, dtype=np.bool_)
    chosen[[variable.id for variable, value in result.variable_values().items() if value > 0.5]] = (
        True
    )
    is_optimal = result.termination.reason == mathopt.TerminationReason.OPTIMAL
    return Answer(chosen, result.objective_value(), result.best_objective_bound(), is_optimal)
