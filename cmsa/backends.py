"""Binary programmes through OR-Tools: one thread, no gap, and Ctrl-C left to the supervisor."""

import time
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver.python.model_builder_helper import ModelBuilderHelper, ModelSolverHelper, SolveStatus
from scipy.sparse import csr_matrix

from instances.model import Mask

# Spent loading and freeing a model, outside the backend's own time limit.
_SECONDS_PER_ROW = {"scip": 1.2e-5, "highs": 8e-6, "cp-sat": 6e-6}
_HIGHS_OVERRUN = 0.2  # of its limit: it seldom looks at the clock, and a killed backend's solution is lost


@dataclass(frozen=True)
class Effort:
    seconds: float
    nodes: int | None = None


@dataclass(frozen=True, eq=False)
class Programme:
    """Maximise objective · x, where matrix · x ≤ upper and x is binary."""

    objective: NDArray[np.float64]
    matrix: csr_matrix
    upper: NDArray[np.float64]
    is_safe_in_floats: bool


@dataclass(frozen=True, eq=False)
class Answer:
    chosen: Mask
    objective: float
    bound: float
    is_optimal: bool


def run_backend(solver: str, programme: Programme, effort: Effort, seed: int, hint: Mask | None) -> Answer | None:
    """The backend's best solution, or None where it found none."""
    overhead = min(_SECONDS_PER_ROW[solver] * len(programme.upper), effort.seconds / 2)
    deadline = time.monotonic() + effort.seconds - overhead
    if solver == "highs":
        return _run_highs(programme, deadline - _HIGHS_OVERRUN * (effort.seconds - overhead), effort.nodes, seed)
    if solver == "scip":
        options = ["limits/gap = 0", "limits/absgap = 0", "misc/catchctrlc = FALSE"]
        options += [f"randomization/randomseedshift = {seed}", f"limits/totalnodes = {effort.nodes or -1}"]
    else:
        options = ["num_workers:1", "linearization_level:2", "catch_sigint_signal:false", f"random_seed:{seed}"]
        options += [f"max_number_of_conflicts:{effort.nodes}"] if effort.nodes else []
        if not programme.is_safe_in_floats:
            options += ["cp_model_presolve:false", "mip_presolve_level:0"]
    model = _builder_model(programme, hint)
    engine = ModelSolverHelper("scip" if solver == "scip" else "sat")
    engine.set_solver_specific_parameters("\n".join(options))
    engine.set_time_limit_in_seconds(_seconds_until(deadline))
    engine.solve(model)
    if engine.status() not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None
    is_optimal = engine.status() == SolveStatus.OPTIMAL
    return Answer(engine.variable_values() > 0.5, engine.objective_value(), engine.best_objective_bound(), is_optimal)


def _seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0.002)  # zero would mean no limit


def _builder_model(programme: Programme, hint: Mask | None) -> ModelBuilderHelper:
    count, lower = len(programme.objective), np.full(len(programme.upper), -np.inf)
    model = ModelBuilderHelper()
    model.fill_model_from_sparse_data(
        np.zeros(count), np.ones(count), programme.objective, lower, programme.upper, programme.matrix
    )
    for variable in range(count):
        model.set_var_integrality(variable, True)
    for variable, chosen in enumerate([] if hint is None else hint.tolist()):
        model.add_hint(variable, chosen)
    model.set_maximize(True)
    return model


def _run_highs(programme: Programme, deadline: float, nodes: int | None, seed: int) -> Answer | None:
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
    options = mathopt.SolveParameters(time_limit=limit, node_limit=nodes, random_seed=seed, relative_gap_tolerance=0)
    options.highs.int_options["threads"] = 1
    result = mathopt.solve(model, mathopt.SolverType.HIGHS, params=options)
    if not result.has_primal_feasible_solution():
        return None
    chosen = np.zeros(count, dtype=np.bool_)
    chosen[[variable.id for variable, value in result.variable_values().items() if value > 0.5]] = True
    is_optimal = result.termination.reason == mathopt.TerminationReason.OPTIMAL
    return Answer(chosen, result.objective_value(), result.best_objective_bound(), is_optimal)
