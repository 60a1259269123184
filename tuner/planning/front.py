"""The cost–value front: what each budget would buy."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import moocore
import numpy as np

from cmsa.archive import Archive, Entry, FrontReport
from cmsa.reports import Limits
from instances.errors import InputError
from instances.loading import load
from instances.model import Instance
from instances.sheets import write_sheet
from instances.solution import empty_release
from tuner.execution.failures import check_started
from tuner.execution.idle import borrowed_supervisor
from tuner.execution.jobs import FrontJob
from tuner.execution.results import checked_solution
from tuner.study.limits import check_time


@dataclass(frozen=True)
class Point:
    cost: float
    value: float
    customers: list[int] | list[str] = field(repr=False)
    requirements: list[int] | list[str] = field(repr=False)


@dataclass(frozen=True)
class Front:
    """Checked, non-dominated releases by rising cost. Hypervolumes count from the total cost and no value."""

    points: list[Point] = field(repr=False)
    hypervolume: float
    bound_hypervolume: float  # no front has more
    share: float
    complete: bool  # proved: no release adds a point
    total_cost: float
    stop: str
    seconds: float

    def to_dict(self) -> dict[str, Any]:
        """The document that `front --json` prints."""
        return vars(self) | {"points": [vars(point) for point in self.points]}

    def write_csv(self, path: str | Path) -> None:
        rows = [
            [p.cost, p.value, " ".join(map(str, p.customers)), " ".join(map(str, p.requirements))] for p in self.points
        ]
        write_sheet(path, ["cost", "value", "customers", "requirements"], rows)


def front(
    instance: Instance | str | Path,
    *,
    time: float = 60.0,
    seed: int = 1,
    on_progress: Callable[[float, int], None] | None = None,
) -> Front:
    """Search all budgets for `time` seconds, or until the front is proved. Ctrl-C returns the points so far.

    Args:
        instance: An instance, a file or a generated name.
        time: The time limit in seconds.
        seed: Of the random numbers.
        on_progress: Gets the seconds spent and the number of points.

    Returns:
        The checked, non-dominated releases, and how near they are to the bound.

    Raises:
        InputError: If the instance or an argument is bad.
        SolverError: If the solver never started.
    """
    limits = Limits(check_time(time))
    if seed < 0:
        raise InputError(f"seed must be at least 0, not {seed}")
    problem = instance if isinstance(instance, Instance) else load(instance)
    archive = Archive(problem)
    archive.add(Entry(0, empty_release(problem).value, np.packbits(np.zeros(problem.n, dtype=np.bool_))))
    unstarted = FrontReport(0.0, [], float(problem.total_cost * int(problem.weights.sum())), False)
    last = unstarted

    def record(report: FrontReport) -> None:
        nonlocal last
        last = report
        for entry in report.entries:
            archive.add(entry)
        if on_progress:
            on_progress(report.seconds, len(archive.entries))

    with borrowed_supervisor() as supervisor:
        ending = supervisor.run(FrontJob(problem, limits, seed), record)
    check_started(ending, last is not unstarted)

    labels = problem.labels
    points = [_point(problem, entry) for entry in archive.entries]
    total_cost = labels.cost(problem.total_cost)
    volume = hypervolume([(point.cost, point.value) for point in points], total_cost)
    bound = volume if last.is_complete else last.bound_area / labels.cost_scale / labels.value_scale
    share = volume / bound if bound else 1.0
    return Front(points, volume, bound, share, last.is_complete, total_cost, ending.stop, round(ending.seconds, 4))


def hypervolume(points: list[tuple[float, float]], total_cost: float) -> float:
    return float(moocore.hypervolume(np.array(points, dtype=float), ref=[total_cost, 0], maximise=[False, True]))


def _point(instance: Instance, entry: Entry) -> Point:
    labels, solution = instance.labels, checked_solution(instance, entry.cost, entry.built, entry.value, None)
    customers, requirements = labels.customers(solution.customers), labels.requirements(solution.requirements)
    return Point(labels.cost(solution.cost), labels.value(solution.value), customers, requirements)
