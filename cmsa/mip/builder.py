"""Loading and solving a programme through OR-Tools' model builder, for SCIP and CP-SAT.

The builder's helper classes take a whole sparse matrix at once, and load no pandas.
"""

import numpy as np
from ortools.linear_solver.python.model_builder_helper import (
    ModelBuilderHelper,
    ModelSolverHelper,
    SolveStatus,
)

from cmsa.mip.effort import seconds_until
from cmsa.mip.programme import TRUE_ABOVE, Answer, Programme
from instances.model import Mask


def builder_model(programme: Programme, hint: Mask | None = None) -> ModelBuilderHelper:
    variable_lower = np.zeros(programme.variable_count)
    variable_upper = np.ones(programme.variable_count)
    row_lower = np.full(programme.row_count, -np.inf)

    model = ModelBuilderHelper()
    model.fill_model_from_sparse_data(
        variable_lower,
        variable_upper,
        programme.objective,
        row_lower,
        programme.upper,
        programme.matrix,
    )
    model.set_maximize(True)

    for variable in range(programme.variable_count):
        model.set_var_integrality(variable, True)

    if hint is not None:
        for variable, is_chosen in enumerate(hint.tolist()):
            model.add_hint(variable, is_chosen)

    return model


def solve_model(
    model: ModelBuilderHelper, engine_name: str, options: list[str], deadline: float
) -> Answer | None:
    """Solve until `deadline` on the monotonic clock, with options in the engine's own syntax."""
    engine = ModelSolverHelper(engine_name)
    engine.set_solver_specific_parameters("\n".join(options))
    engine.set_time_limit_in_seconds(seconds_until(deadline))

    engine.solve(model)
    if engine.status() not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return None

    return Answer(
        chosen=engine.variable_values() > TRUE_ABOVE,
        objective=engine.objective_value(),
        bound=engine.best_objective_bound(),
        is_optimal=engine.status() == SolveStatus.OPTIMAL,
    )
