"""HiGHS through MathOpt, because the model builder drops its solution when a limit stops it."""

import time
from datetime import timedelta
from typing import TYPE_CHECKING

import numpy as np

from cmsa.mip.effort import Effort, seconds_until
from cmsa.mip.programme import TRUE_ABOVE, Answer, Programme

if TYPE_CHECKING:
    from ortools.math_opt.model_pb2 import ModelProto

_SECONDS_PER_ROW = 8e-6  # to load and free a model, outside HiGHS's own time limit

# Held back from its limit: it seldom looks at the clock, and a killed backend's solution is lost.
_OVERRUN_SHARE = 0.2


def run_highs(programme: Programme, effort: Effort, seed: int) -> Answer | None:
    """Within a limit in seconds, and with no hint."""
    overhead = _SECONDS_PER_ROW * programme.row_count
    deadline = time.monotonic() + (1 - _OVERRUN_SHARE) * effort.search_seconds(overhead)

    from ortools.math_opt.python import mathopt  # start-up time: few runs use HiGHS

    model = mathopt.Model.from_model_proto(_model_proto(programme))
    options = mathopt.SolveParameters(
        time_limit=timedelta(seconds=seconds_until(deadline)),
        node_limit=effort.nodes,
        random_seed=seed,
        relative_gap_tolerance=0,
    )
    options.highs.int_options["threads"] = 1

    result = mathopt.solve(model, mathopt.SolverType.HIGHS, params=options)
    if not result.has_primal_feasible_solution():
        return None

    chosen = np.zeros(programme.variable_count, dtype=np.bool_)
    for variable, value in result.variable_values().items():
        chosen[variable.id] = value > TRUE_ABOVE

    return Answer(
        chosen=chosen,
        objective=result.objective_value(),
        bound=result.best_objective_bound(),
        is_optimal=result.termination.reason == mathopt.TerminationReason.OPTIMAL,
    )


def _model_proto(programme: Programme) -> "ModelProto":
    from ortools.math_opt.model_pb2 import ModelProto  # start-up time: few runs use HiGHS

    columns = programme.variable_count
    rows = programme.row_count
    entries = programme.matrix.tocoo()

    return ModelProto(
        variables={
            "ids": range(columns),
            "lower_bounds": [0] * columns,
            "upper_bounds": [1] * columns,
            "integers": [True] * columns,
        },
        objective={
            "maximize": True,
            "linear_coefficients": {"ids": range(columns), "values": programme.objective.tolist()},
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
