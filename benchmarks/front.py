"""`front` beside the cuts' breakpoints alone and pymoo's NSGA-II, at 60 s; and a backlog of 500 items."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.harness import append_row, parse_options, print_markdown, read_rows
from cmsa.front.ceiling import breakpoints
from cmsa.model.problem import problem_from, release_for, unit_of
from instances import Instance, generate, load
from instances.files.sheets import write_sheet
from tuner import front, solve
from tuner.nrp.planning.front_recorder import hypervolume

LIMIT = 60.0
Points = list[tuple[float, float]]


def by_breakpoints(instance: Instance) -> Points:
    units = unit_of(instance.costs), unit_of(instance.weights)
    cuts = breakpoints(problem_from(instance, instance.total_cost))
    return list({(cut.release.cost * units[0], cut.release.value * units[1]) for cut in cuts})


def by_nsga2(instance: Instance) -> Points:
    """A bit for each customer, decoded by our own kernels, and a first population spread over all densities."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.operators.crossover.ux import UniformCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.optimize import minimize
    from pymoo.problems.functional import FunctionalProblem
    from pymoo.termination.max_time import TimeBasedTermination

    problem, met = problem_from(instance, instance.total_cost), set[tuple[float, float]]()
    units = unit_of(instance.costs), unit_of(instance.weights)

    def objectives(served: np.ndarray) -> list[int]:
        release = release_for(problem, served.astype(np.bool_))
        met.add(
            (release.cost * units[0], release.value * units[1])
        )  # every release met counts, not just the last
        return [release.cost, -release.value]

    class Release(FunctionalProblem):
        def _evaluate(self, x: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = objectives(x)

    first = np.random.default_rng(1).random((200, instance.m)) < np.linspace(0, 1, 200)[:, None]
    objectives(first[0])
    algorithm = NSGA2(
        200,
        first,
        crossover=UniformCrossover(),
        mutation=BitflipMutation(),
        eliminate_duplicates=False,
    )
    minimize(
        Release(instance.m, [sum, sum], xl=0, xu=1, vtype=bool),
        algorithm,
        TimeBasedTermination(LIMIT),
        seed=1,
    )
    return list(met)


def by_every_budget(instance: Instance) -> Points:
    """A proved optimum also settles the budgets from its cost up to the one that it was solved for."""
    points, budget = {}, float(instance.total_cost)
    while budget >= 0:
        result = solve(
            instance, budget=budget, method="exact", params={"solver": "cp-sat"}, time=3600
        )
        assert result.status == "optimal"
        points[result.value], budget = result.cost, result.cost - 1
    return [(cost, value) for value, cost in points.items()]


def measured(name: str, method: str, instance: Instance) -> dict[str, Any]:
    ways: dict[str, Callable[[Instance], Points]] = {
        "breakpoints": by_breakpoints,
        "NSGA-II": by_nsga2,
        "exact": by_every_budget,
    }
    if method == "front":
        found = front(instance, time=LIMIT)
        volume, bound = found.hypervolume, found.bound_hypervolume
    else:
        volume, bound = hypervolume(ways[method](instance), instance.total_cost), None
    return {"instance": name, "method": method, "hypervolume": volume, "bound": bound}


def planned_backlog(seed: int) -> dict[str, Any]:
    """500 items with half-point costs, values, 250 prerequisites, 20 combinations and 20 exclusions."""
    instance, rng = generate(f"p500-500-250:{seed}"), np.random.default_rng(seed)
    links = [[""] * 500 for _ in range(3)]
    for column, pairs in zip(
        links, (instance.prerequisites, *rng.permutation(500)[:80].reshape(2, 20, 2)), strict=True
    ):
        for other, row in pairs:
            column[row] += f" R{other}"
    rows = [
        [f"R{i}", instance.costs[i] / 2, instance.weights[i], *(column[i] for column in links)]
        for i in range(500)
    ]
    with tempfile.TemporaryDirectory() as scratch:
        write_sheet(
            file := Path(scratch) / "backlog.csv",
            ["id", "cost", "value", "requires", "with", "excludes"],
            rows,
        )
        began = time.monotonic()
        done = subprocess.run(
            [sys.executable, "-m", "tuner", "solve", str(file), "--ratio=0.4", "--json"],
            capture_output=True,
            check=True,
        )
    return {
        "seed": seed,
        "seconds": round(time.monotonic() - began, 2),
        "status": json.loads(done.stdout)["status"],
    }


def print_tables(fronts: pd.DataFrame, backlogs: pd.DataFrame) -> None:
    lines = []
    for name, part in fronts.groupby("instance", sort=False):
        volumes = part.set_index("method").hypervolume
        whole = volumes.get("exact", part.bound.max())
        shares = [
            f"{100 * volumes[method] / whole:.3f} %"
            for method in ("front", "breakpoints", "NSGA-II")
        ]
        lines.append(
            [f"`{name}`", "the exact front" if "exact" in volumes else "the bound", *shares]
        )
    print_markdown(["instance", "share of", "`front`", "breakpoints alone", "NSGA-II"], lines)
    proved = (backlogs.status == "optimal").sum()
    least, most = backlogs.seconds.min(), backlogs.seconds.max()
    print(f"Backlogs of 500 items: {proved} of {len(backlogs)} proved, in {least} to {most} s")


if __name__ == "__main__":
    options = parse_options(__doc__)
    fronts, backlogs = options.out / "front.csv", options.out / "backlogs.csv"
    done = {(row["instance"], row["method"]) for row in read_rows(fronts)}
    for name in (
        ("xuan/nrp1.txt", "paper/a20000-15000-4000.txt") if options.data and options.jobs else ()
    ):
        for method in ("front", "breakpoints", "NSGA-II", *(["exact"] if "nrp1" in name else [])):
            if (name, method) not in done:
                append_row(fronts, measured(name, method, load(options.data / name)))
    for seed in range(len(read_rows(backlogs)) + 1, 6) if options.jobs else ():
        append_row(backlogs, planned_backlog(seed))
    print_tables(pd.read_csv(fronts), pd.read_csv(backlogs))
