"""The hypervolume of `front`, and of other ways to a front."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.harness import append_row, print_markdown, read_rows
from benchmarks.suites import PAPER_FILE
from cmsa.front.ceiling import breakpoints
from cmsa.model.problem import problem_from, release_for, unit_of
from instances import Instance, load
from tuner import front, solve
from tuner.nrp.planning.front_recorder import hypervolume

Points = list[tuple[float, float]]  # costs and values

_SECONDS = 60.0
_PROOF_SECONDS = 3600
_POPULATION = 200

_COMPARED = ("front", "breakpoints", "NSGA-II")
_METHODS_BY_FILE = {
    "xuan/nrp1.txt": (*_COMPARED, "exact"),
    PAPER_FILE: _COMPARED,
}


def measure_fronts(data: Path, path: Path) -> None:
    """Add the rows that the CSV file lacks."""
    stored = {(row["instance"], row["method"]) for row in read_rows(path)}

    for file, methods in _METHODS_BY_FILE.items():
        for method in methods:
            if (file, method) not in stored:
                volumes = _volumes(load(data / file), method)
                append_row(path, {"instance": file, "method": method, **volumes})


def print_fronts(rows: pd.DataFrame) -> None:
    lines = []
    for file, runs in rows.groupby("instance", sort=False):
        volumes = runs.set_index("method").hypervolume

        if "exact" in volumes:
            whole_name = "the exact front"
            whole = volumes["exact"]
        else:
            whole_name = "the bound"
            whole = runs.bound.max()

        shares = [f"{100 * volumes[method] / whole:.3f} %" for method in _COMPARED]
        lines.append([f"`{file}`", whole_name, *shares])

    print_markdown(["instance", "share of", "`front`", "breakpoints alone", "NSGA-II"], lines)


def _volumes(instance: Instance, method: str) -> dict[str, float | None]:
    if method == "front":
        found = front(instance, time=_SECONDS)
        return {"hypervolume": found.hypervolume, "bound": found.bound_hypervolume}

    points = _RIVALS[method](instance)
    return {"hypervolume": hypervolume(points, instance.total_cost), "bound": None}


def _by_breakpoints(instance: Instance) -> Points:
    problem = problem_from(instance, instance.total_cost)
    points = {(cut.release.cost, cut.release.value) for cut in breakpoints(problem)}
    return _in_instance_units(points, instance)


def _by_nsga2(instance: Instance) -> Points:
    """A bit for each customer, decoded by our own kernels. Every release that it meets counts."""
    # pymoo is in the optional extra `bench`.
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import ElementwiseProblem
    from pymoo.operators.crossover.ux import UniformCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    problem = problem_from(instance, instance.total_cost)
    points = set()

    def objectives(served: np.ndarray) -> list[int]:
        release = release_for(problem, served.astype(np.bool_))
        points.add((release.cost, release.value))
        return [release.cost, -release.value]

    class ReleaseProblem(ElementwiseProblem):
        def _evaluate(self, x: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = objectives(x)

    population = _first_population(instance)
    objectives(population[0])  # compiles the kernels before the clock starts

    algorithm = NSGA2(
        pop_size=_POPULATION,
        sampling=population,
        crossover=UniformCrossover(),
        mutation=BitflipMutation(),
        eliminate_duplicates=False,
    )
    releases = ReleaseProblem(n_var=instance.m, n_obj=2, xl=0, xu=1, vtype=bool)
    minimize(releases, algorithm, TimeBasedTermination(_SECONDS), seed=1)

    return _in_instance_units(points, instance)


def _first_population(instance: Instance) -> np.ndarray:
    """Spread over all densities, from no customer to all."""
    densities = np.linspace(0, 1, _POPULATION)
    draws = np.random.default_rng(1).random((_POPULATION, instance.m))
    return draws < densities[:, np.newaxis]


def _by_every_budget(instance: Instance) -> Points:
    """The exact front. An optimum settles all budgets from its cost up to the one it is for."""
    least_cost_by_value = {}
    budget = float(instance.total_cost)
    params = {"solver": "cp-sat"}

    while budget >= 0:
        result = solve(instance, budget=budget, method="exact", params=params, time=_PROOF_SECONDS)
        assert result.status == "optimal"

        least_cost_by_value[result.value] = result.cost
        budget = result.cost - 1

    return [(cost, value) for value, cost in least_cost_by_value.items()]


def _in_instance_units(points: set[tuple[int, int]], instance: Instance) -> Points:
    cost_unit = unit_of(instance.costs)
    value_unit = unit_of(instance.weights)
    return [(cost * cost_unit, value * value_unit) for cost, value in points]


_RIVALS: dict[str, Callable[[Instance], Points]] = {
    "breakpoints": _by_breakpoints,
    "NSGA-II": _by_nsga2,
    "exact": _by_every_budget,
}
