"""A study whose runs are all known before it starts: a measurement or a replication."""

import warnings
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from cmsa.methods import method_named
from instances.files.errors import Argument, InputWarning
from tuner.execution.definitions import Definition
from tuner.execution.folders import resumed_definition
from tuner.execution.progress import OnProgress, Plan, StudyProgress
from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.execution.tasks import Task
from tuner.execution.workers import Workers
from tuner.nrp.experiments.cases import Case
from tuner.nrp.experiments.entrants import Entrant, as_defined
from tuner.nrp.target import MethodTarget
from tuner.study.seeds import derived_seed


@dataclass(frozen=True)
class Batch:
    kind: str  # also the phase of its runs
    name: str
    seed: int
    cases: list[Case]
    entrants: list[Entrant]
    repeats: dict[str, int]  # by label
    details: dict[str, Any] = field(default_factory=dict)  # the rest of its definition
    extensible: tuple[str, ...] = ()  # the definition's tables to which a later command may add

    @property
    def is_counted(self) -> bool:
        return self.cases[0].limit.is_counted

    @cached_property
    def tasks(self) -> list[Task]:
        """Repeats come last, so that an unfinished study still compares like with like."""
        rounds: list[list[Task]] = [[] for _ in range(max(self.repeats.values()))]

        for case in self.cases:
            for entrant in self.entrants:
                for repeat, task in enumerate(self._tasks_of(entrant, case)):
                    rounds[repeat].append(task)

        return [task for tasks in rounds for task in tasks]

    def definition(self) -> Definition:
        methods = {entrant.label: entrant.definition() for entrant in self.entrants}
        about = {"kind": self.kind, "name": self.name, "seed": self.seed}
        return about | self.details | {"method": methods}

    def plan(self) -> Plan:
        total = sum(_limit_of(task) for task in self.tasks)
        return Plan(len(self.tasks), total, total if self.is_counted else None)

    def as_begun(self, folder: Path) -> Self:
        """With the shipped data that the folder began with, so that its runs stay comparable."""
        stored = resumed_definition(folder).get("method", {})
        entrants = [as_defined(entrant, stored.get(entrant.label)) for entrant in self.entrants]

        kept = [
            then.label for then, now in zip(entrants, self.entrants, strict=True) if then is not now
        ]
        if not kept:
            return self

        message = f"{folder}: keeps an earlier release's {' and '.join(kept)}"
        advice = "; for today's, choose another "
        warnings.warn(InputWarning(message, advice, Argument("out")), stacklevel=1)
        return replace(self, entrants=entrants)

    def run(self, store: Store, workers: Workers, on_progress: OnProgress) -> None:
        """Make the runs that the store lacks."""
        total = len(self.tasks)
        waiting = {task.key: _limit_of(task) for task in self.tasks if task.key not in store.rows}

        planned = len(store.rows) + len(waiting)
        store.write_note("planned", max(planned, store.note("planned", 0)))

        def show_progress() -> None:
            if on_progress:
                seconds_left = workers.seconds_for(sum(waiting.values()))
                on_progress(StudyProgress(total - len(waiting), total, "running", seconds_left))

        def count(row: Row) -> None:
            del waiting[row.key]
            show_progress()

        workers.on_row = count
        show_progress()
        workers.run(self.tasks)

    def _tasks_of(self, entrant: Entrant, case: Case) -> list[Task]:
        method, params = entrant.method_for(case)
        target = MethodTarget(method_named(method), case.limit)

        repeats = range(self.repeats[entrant.label])
        seeds = [derived_seed(self.seed, case.source.name, repeat) for repeat in repeats]
        return [
            Task(case.cls, self.kind, entrant.label, case.source, target, params, seed)
            for seed in seeds
        ]


def _limit_of(task: Task) -> float:
    assert task.target.limit is not None
    return task.target.limit.amount
