"""CP-SAT, which works in integers, and so also takes the amounts that are too large for floats."""

import time
from typing import TYPE_CHECKING

import numpy as np

from cmsa.limits.work import Step, charge
from cmsa.mip.builder import builder_model, solve_model
from cmsa.mip.effort import Effort
from cmsa.mip.programme import Answer, Programme
from instances.model import Mask

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel

_SECONDS_PER_ROW = 6e-6  # to load and free a model, outside CP-SAT's own time limit

# On large coefficients, both of CP-SAT's presolves prove wrong optima (google/or-tools #5293).
_NO_PRESOLVE = ["cp_model_presolve:false", "mip_presolve_level:0"]


def run_cp_sat(programme: Programme, effort: Effort, seed: int, hint: Mask | None) -> Answer | None:
    """Within a limit in seconds."""
    overhead = _SECONDS_PER_ROW * programme.row_count
    deadline = time.monotonic() + effort.search_seconds(overhead)

    model = builder_model(programme, hint)
    return solve_model(model, "sat", _options(programme, seed, effort.nodes), deadline)


def run_counted_cp_sat(
    programme: Programme, effort: Effort, seed: int, hint: Mask | None
) -> Answer | None:
    """Through `cp_model`, because the model builder does not tell the deterministic time."""
    from ortools.sat.python import cp_model  # start-up time: it loads pandas

    engine = cp_model.CpSolver()
    options = _options(programme, seed, effort.nodes)
    if not engine.parameters.merge_text_format("\n".join(options)):
        raise RuntimeError("this version of CP-SAT refuses one of our options")

    search_limit = effort.limit - Step.MIP_ROW.units(programme.row_count)
    engine.parameters.max_deterministic_time = search_limit / Step.SAT_SECOND.units(1)

    status = engine.solve(_integer_model(programme, hint))
    charge(Step.MIP_ROW, programme.row_count)
    charge(Step.SAT_SECOND, engine.deterministic_time)

    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None

    return Answer(
        chosen=np.array(engine.response_proto.solution) > 0,
        objective=engine.objective_value,
        bound=engine.best_objective_bound,
        is_optimal=status == cp_model.OPTIMAL,
    )


def _options(programme: Programme, seed: int, conflicts: int | None) -> list[str]:
    """Lines of `SatParameters`, in protobuf's text format."""
    options = [
        "num_workers:1",
        "linearization_level:2",
        "catch_sigint_signal:false",
        f"random_seed:{seed}",
    ]
    if conflicts:
        options.append(f"max_number_of_conflicts:{conflicts}")
    if not programme.is_safe_in_floats:
        options += _NO_PRESOLVE

    return options


def _integer_model(programme: Programme, hint: Mask | None) -> "CpModel":
    from ortools.sat.python.cp_model import CpModel, LinearExpr  # start-up time: it loads pandas

    model = CpModel()
    variables = [model.new_bool_var("") for _ in programme.objective]
    weights = programme.objective.astype(np.int64).tolist()
    model.maximize(LinearExpr.weighted_sum(variables, weights))

    matrix = programme.matrix.astype(np.int64).tolil()
    for columns, coefficients, upper in zip(matrix.rows, matrix.data, programme.upper, strict=True):
        terms = [variables[column] for column in columns]
        model.add(LinearExpr.weighted_sum(terms, coefficients) <= int(upper))

    if hint is not None:
        for variable, is_chosen in zip(variables, hint.tolist(), strict=True):
            model.add_hint(variable, is_chosen)

    return model
