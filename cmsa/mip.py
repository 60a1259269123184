"""The problem as a MIP, through OR-Tools."""

import math
import time
from dataclasses import dataclass

import numpy as np
from ortools.linear_solver.python.model_builder_helper import ModelBuilderHelper, ModelSolverHelper, SolveStatus
from scipy.sparse import csr_matrix

from cmsa.packing import pack_greedily
from cmsa.problem import Problem, Release, is_feasible, nobody, release_for
from cmsa.rows import pairs_of

# Floating-point backends work to one part in a million. Past these they could prove a wrong optimum.
_FLOAT_SAFE_AMOUNT = 10**5
_FLOAT_SAFE_TOTAL = 10**9


@dataclass(frozen=True)
class _Backend:
    name: str
    options: str  # one thread, no gap, and Ctrl-C left to the supervisor
    node_limit: str
    seconds_per_row: float  # spent loading and freeing the model, outside the backend's own limit
    takes_hints: bool = True
    bounds_when_stopped: bool = True


_BACKENDS = {
    "scip": _Backend(
        "scip",
        "limits/gap = 0\nlimits/absgap = 0\nmisc/catchctrlc = FALSE\nrandomization/randomseedshift = {seed}\n",
        "limits/totalnodes = {nodes}\n",
        1.2e-5,
    ),
    "highs": _Backend(
        "highs",
        "threads=1\nmip_rel_gap=0\noutput_flag=false\nrandom_seed={seed}\n",
        "mip_max_nodes={nodes}\n",
        4e-6,
        takes_hints=False,
        bounds_when_stopped=False,
    ),
    "cp-sat": _Backend(
        "sat",
        "num_workers:1 linearization_level:2 catch_sigint_signal:false random_seed:{seed} ",
        "max_number_of_conflicts:{nodes}",
        6e-6,
    ),
}


@dataclass(frozen=True)
class Effort:
    seconds: float
    nodes: int | None = None


@dataclass(frozen=True)
class MipResult:
    release: Release | None = None
    bound: int | None = None

    @property
    def is_optimal(self) -> bool:
        return self.release is not None and self.release.value == self.bound


def solve_mip(
    problem: Problem, solver: str, effort: Effort, rng: np.random.Generator, hint: Release | None = None
) -> MipResult:
    """The best release found and the backend's bound. The time limit is advice: only the supervisor keeps it."""
    if not len(problem.weights):
        return MipResult(release_for(problem, nobody(problem)), 0)
    started = time.monotonic()
    backend = _BACKENDS[solver if _is_safe_in_floats(problem) else "cp-sat"]
    model = _model(problem)
    if hint is not None and backend.takes_hints:
        for variable, chosen in enumerate(np.concatenate([hint.served, hint.built]).tolist()):
            model.add_hint(variable, chosen)
    seconds = effort.seconds - (time.monotonic() - started)
    engine = ModelSolverHelper(backend.name)
    engine.set_time_limit_in_seconds(
        max(seconds - backend.seconds_per_row * model.num_constraints(), seconds / 2, 0.002)
    )
    options = backend.options + (backend.node_limit if effort.nodes else "")
    engine.set_solver_specific_parameters(options.format(seed=rng.integers(2**30), nodes=effort.nodes))
    engine.solve(model)
    if engine.status() not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return MipResult()
    release = release_for(problem, engine.variable_values()[: len(problem.weights)] > 0.5)
    if not is_feasible(problem, release.built):  # within the backend's tolerance, but not within ours
        release = pack_greedily(problem, release)
    bound = _bound(engine, backend)
    known = max(release.value, hint.value if hint else 0)
    return MipResult(release, bound if bound is not None and bound >= known else None)


def _is_safe_in_floats(problem: Problem) -> bool:
    return all(
        amounts.max(initial=0) <= _FLOAT_SAFE_AMOUNT and amounts.sum() <= _FLOAT_SAFE_TOTAL
        for amounts in (problem.costs, problem.weights)
    )


def _bound(engine: ModelSolverHelper, backend: _Backend) -> int | None:
    if engine.status() == SolveStatus.OPTIMAL:
        return round(engine.objective_value())
    bound = engine.best_objective_bound()
    if not backend.bounds_when_stopped or not engine.objective_value() + 0.5 < bound < 1e18:
        return None  # only a backend that says "optimal" may close the gap
    return math.floor(bound * (1 + 1e-7) + 0.5)


def _model(problem: Problem) -> ModelBuilderHelper:
    """Customers come first among the variables. Each row but the last, the budget, has two entries."""
    m, n = len(problem.weights), len(problem.costs)
    customer, wanted = pairs_of(problem.requests)
    dependent, prerequisite = pairs_of(problem.needs)
    one, other = pairs_of(problem.conflicts)
    one, other = one[one <= other], other[one <= other]
    implications = len(customer) + len(dependent)
    rows = np.arange(implications + len(one))
    columns = np.concatenate(
        [customer, m + dependent, m + one, m + wanted, m + prerequisite, m + other, m + np.arange(n)]
    )
    entries = np.concatenate([np.ones(len(rows)), np.where(rows < implications, -1.0, 1.0), problem.costs])
    matrix = csr_matrix(
        (entries, (np.concatenate([rows, rows, np.full(n, len(rows))]), columns)), (len(rows) + 1, m + n)
    )
    upper = np.append(rows >= implications, problem.budget).astype(np.float64)
    objective = np.append(problem.weights, np.zeros(n))
    model = ModelBuilderHelper()
    model.fill_model_from_sparse_data(
        np.zeros(m + n), np.ones(m + n), objective, np.full(len(upper), -np.inf), upper, matrix
    )
    for variable in range(m + n):
        model.set_var_integrality(variable, True)
    model.set_maximize(True)
    return model
