"""Supervised runs on one class's instances, one at a time and without a store."""

import uuid
import warnings

from tuner.execution.idle import close_idle_supervisors
from tuner.execution.jobs import INTERRUPTED
from tuner.execution.probation import DefaultWorks
from tuner.execution.rows import Row
from tuner.execution.tasks import TRAIN, Task, perform
from tuner.space.values import Params
from tuner.study.classes import InstanceClass
from tuner.study.sources import Source
from tuner.study.target import RunContext
from tuner.study.tuning import TuningStudy


class ClassRunner:
    """Threads may share it, and each gets a process. It holds none itself, so it can be pickled."""

    def __init__(self, study: TuningStudy, cls: InstanceClass) -> None:
        self._study = study
        self._cls = cls

        self._visit = uuid.uuid4().hex
        self._has_worked = False
        self._remarked: set[str] = set()

    def context(self) -> RunContext:
        """For a series of runs, which the next `close` cancels."""
        visit = self._visit
        return RunContext(lambda: self._visit != visit, visit)

    def task(self, phase: str, params: Params, source: Source, repeat: int = 0) -> Task:
        seed = self._study.seed_of_run(self._cls, source, repeat)
        return Task(self._cls.name, phase, "trial", source, self._study.target, params, seed)

    def run(self, task: Task, context: RunContext) -> Row:
        """Raises an InputError if the target is broken, and KeyboardInterrupt if cancelled."""
        row = self._performed(task, context)
        if row.score is None and not self._has_worked:
            self._check_default_works(context)

        self._has_worked = True
        if row.remark and row.kind_of_remark not in self._remarked:
            self._remarked.add(row.kind_of_remark)
            warnings.warn(row.remark, stacklevel=1)

        return row

    def close(self) -> None:
        self._visit = uuid.uuid4().hex
        close_idle_supervisors()

    def _performed(self, task: Task, context: RunContext) -> Row:
        row = perform(task, context)
        if row.stop == INTERRUPTED:
            close_idle_supervisors()
            raise KeyboardInterrupt

        return row

    def _check_default_works(self, context: RunContext) -> None:
        """That tells a bad configuration from a broken target, which would fail every trial."""
        default = self._study.space.default
        tasks = [self.task(TRAIN, default, source) for source in self._cls.train]
        probation = DefaultWorks(tasks)

        rows = []
        for task in tasks:
            rows.append(self._performed(task, context))
            if probation.is_passed(rows):
                return
