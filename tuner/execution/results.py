"""A supervised solver run, from its reports to its checked result."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from cmsa.parameters import Params
from cmsa.reports import Report
from instances.model import Instance
from instances.solution import Solution, empty_release, find_faults, solution_from
from tuner.execution.failures import check_started
from tuner.execution.idle import borrowed_supervisor
from tuner.execution.jobs import Ending, SolverJob

_CUT_SHORT = ("killed", "crashed", "interrupted")


class _Moment(NamedTuple):
    seconds: float
    value: float
    bound: float | None


class Progress(_Moment):
    """The best value and bound at one moment of a run. It unpacks as (seconds, value, bound)."""

    work: float | None = None  # the units spent, where work limits the run

    @property
    def spent(self) -> float:
        """How far the run has come on the clock that limits it."""
        return self.seconds if self.work is None else self.work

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
    work: float | None = None  # the units spent; None where time limited the run
    pace: float | None = None  # of the machine, about 1 on a 2.6 GHz Xeon; None where work limited the run
    repeatable: bool = False  # whether the same seed and work are sure to give this release again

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
        self.last = report
        if report.built is not None:
            self.built = report.built

        bound = None if report.bound is None else self._labels.value(report.bound)
        progress = Progress(round(report.seconds, 4), self._labels.value(report.value), bound)
        progress.work = report.work

        if not self.trace or progress[1:] != self.trace[-1][1:]:
            self.trace.append(progress)
        if self._on_progress:
            self._on_progress(progress)


def run_solver(job: SolverJob, on_progress: Callable[[Progress], None] | None = None) -> Result:
    """Run one job under a supervisor.

    Args:
        job: What to solve, and how.
        on_progress: Called with each report of the solver.

    Returns:
        The checked result, also of a run that was cut short.

    Raises:
        SolverError: If the solver never started.
    """
    recorder = Recorder(job.instance, on_progress)
    with borrowed_supervisor() as supervisor:
        ending = supervisor.run(job, recorder.record)

    check_started(ending, recorder.last is not None)
    return result_of(job, recorder, ending)


def is_repeatable(work_limit: float | None, stop: str) -> bool:
    """Whether a run was counted, and came to its own end."""
    return work_limit is not None and stop not in _CUT_SHORT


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
        work=_work_spent(job, recorder),
        pace=ending.pace,
        repeatable=is_repeatable(job.limits.work, ending.stop),
    )


def _work_spent(job: SolverJob, recorder: Recorder) -> float | None:
    if job.limits.work is None:
        return None

    if recorder.last is None or recorder.last.work is None:
        return 0.0

    return round(recorder.last.work, 6)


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
