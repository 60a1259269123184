"""From a solver's reports to its checked result."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from cmsa.limits.reports import Report
from instances.solution import Solution, empty_release
from tuner.execution.jobs import Ending
from tuner.execution.rows import is_repeatable
from tuner.nrp.solving.checking import checked_solution
from tuner.nrp.solving.jobs import SolverJob
from tuner.nrp.solving.results import Progress, Result


class Recorder:
    """Keeps what one job reports, so that there is a result however the job ends."""

    def __init__(
        self, job: SolverJob, on_progress: Callable[[Progress], None] | None = None
    ) -> None:
        self._job = job
        self._labels = job.instance.labels
        self._on_progress = on_progress

        self._last: Report | None = None
        self._built: NDArray[np.uint8] | None = None
        self._trace: list[Progress] = []

    @property
    def has_reports(self) -> bool:
        return self._last is not None

    def record(self, report: Report) -> None:
        self._last = report
        if report.built is not None:
            self._built = report.built

        value = self._labels.value(report.value)
        bound = None if report.bound is None else self._labels.value(report.bound)
        progress = Progress(round(report.seconds, 4), value, bound)
        progress.work = report.work

        if not self._trace or (value, bound) != (self._trace[-1].value, self._trace[-1].bound):
            self._trace.append(progress)

        if self._on_progress:
            self._on_progress(progress)

    def result(self, ending: Ending) -> Result:
        job = self._job
        labels = self._labels
        solution = self._solution()

        if self._trace:
            last = self._trace[-1]
        else:
            last = Progress(0.0, labels.value(solution.value), None)

        return Result(
            value=last.value,
            cost=labels.cost(solution.cost),
            budget=labels.cost(job.budget),
            bound=last.bound,
            gap=last.gap,
            status="optimal" if last.bound == last.value else "feasible",
            stop=ending.stop,
            method=job.method.name,
            params=job.params,
            seconds=round(ending.seconds, 4),
            iterations=self._last.iterations if self._last else 0,
            seed=job.seed,
            customers=labels.customers(solution.customers),
            requirements=labels.requirements(solution.requirements),
            trace=self._trace,
            solution=solution,
            output=ending.output,
            work=self._work_spent(),
            pace=ending.pace,
            repeatable=is_repeatable(job.limits.work, ending.stop),
            finished=list(labels.finished),
            abandoned=list(labels.abandoned),
            ruled_out=list(labels.ruled_out),
        )

    def _solution(self) -> Solution:
        job = self._job
        last = self._last
        if last is None or self._built is None:
            return empty_release(job.instance)

        return checked_solution(job.instance, job.budget, self._built, last.value, last.bound)

    def _work_spent(self) -> float | None:
        if self._job.limits.work is None:
            return None
        if self._last is None or self._last.work is None:
            return 0.0

        return round(self._last.work, 6)
