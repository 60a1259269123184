"""A supervised solver run, from its reports to its checked result."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from cmsa.parameters import Params
from cmsa.reports import Report
from instances.model import Instance
from instances.solution import Solution, empty_release, find_faults, solution_from
from tuner.execution.idle import borrowed_supervisor
from tuner.execution.jobs import Ending, SolverJob


class Progress(NamedTuple):
    """The best value and bound at one moment of a run."""

    seconds: float
    value: float
    bound: float | None

    @property
    def gap(self) -> float | None:
        if self.bound is None:
            return None
        return (self.bound - self.value) / self.bound if self.bound else 0.0


@dataclass(frozen=True)
class Result:
    """A checked, feasible release and how it was found. Ids and units are the instance file's own."""

    value: float
    cost: float
    budget: float
    bound: float | None
    gap: float | None
    status: str
    stop: str
    method: str
    params: Params
    seconds: float
    iterations: int
    seed: int
    customers: list[int] | list[str] = field(repr=False)
    requirements: list[int] | list[str] = field(repr=False)
    trace: list[Progress] = field(repr=False)
    solution: Solution = field(repr=False, compare=False)
    output: str = field(repr=False)  # what the backend printed, which explains a crash

    def to_dict(self) -> dict[str, Any]:
        """The document that `solve --json` prints."""
        return {name: value for name, value in vars(self).items() if name not in ("solution", "output")}


class Recorder:
    def __init__(self, instance: Instance, on_progress: Callable[[Progress], None] | None = None) -> None:
        self._labels, self._on_progress = instance.labels, on_progress
        self.last: Report | None = None
        self.built: np.ndarray | None = None
        self.trace: list[Progress] = []

    def record(self, report: Report) -> None:
        self.last, self.built = report, self.built if report.built is None else report.built
        bound = None if report.bound is None else self._labels.value(report.bound)
        progress = Progress(round(report.seconds, 4), self._labels.value(report.value), bound)
        if not self.trace or progress[1:] != self.trace[-1][1:]:
            self.trace.append(progress)
        if self._on_progress:
            self._on_progress(progress)


def run_solver(job: SolverJob, on_progress: Callable[[Progress], None] | None = None) -> Result:
    recorder = Recorder(job.instance, on_progress)
    with borrowed_supervisor() as supervisor:
        return result_of(job, recorder, supervisor.run(job, recorder.record))


def result_of(job: SolverJob, recorder: Recorder, ending: Ending) -> Result:
    labels = job.instance.labels
    if recorder.last is None or recorder.built is None:
        solution = empty_release(job.instance)
    else:
        solution = checked_solution(job.instance, job.budget, recorder.built, recorder.last.value, recorder.last.bound)
    last = recorder.trace[-1] if recorder.trace else Progress(0.0, labels.value(solution.value), None)
    return Result(
        value=last.value,
        cost=labels.cost(solution.cost),
        budget=labels.cost(job.budget),
        bound=last.bound,
        gap=last.gap,
        status="optimal" if last.bound == last.value else "feasible",
        stop=ending.stop,
        method=job.method,
        params=job.params,
        seconds=round(ending.seconds, 4),
        iterations=recorder.last.iterations if recorder.last else 0,
        seed=job.seed,
        customers=labels.customers(solution.customers),
        requirements=labels.requirements(solution.requirements),
        trace=recorder.trace,
        solution=solution,
        output=ending.output,
    )


def checked_solution(instance: Instance, budget: int, packed: np.ndarray, value: int, bound: int | None) -> Solution:
    """A reported solution, checked with code that the solvers do not share."""
    solution = solution_from(instance, np.unpackbits(packed, count=instance.n).astype(np.bool_))
    faults = find_faults(instance, budget, solution)
    if solution.value != value:
        faults.append(f"the value should be {solution.value}")
    if bound is not None and bound < solution.value:
        faults.append("the bound is under the value")
    if faults:
        raise RuntimeError(f"the solver has a bug: on {instance.name}, {'; '.join(faults)}")
    return solution
