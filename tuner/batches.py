"""A study whose runs are all known before it starts: a measurement or a replication."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cmsa.parameters import Params
from instances.features import features_of
from tuner.execution.store import folder_for, open_for_writing
from tuner.execution.tasks import Row, Task, derived_seed
from tuner.execution.workers import OnProgress, Plan, StudyProgress, open_workers
from tuner.reports.writing import writing_outputs
from tuner.selection.selector import Selector
from tuner.study.sources import Source
from tuner.study.targets import Target
from tuner.winners import Winners


@dataclass(frozen=True)
class Case:
    cls: str
    source: Source
    ratio: float | None
    budget: float | None
    time: float

    @property
    def title(self) -> str:
        return f"{self.cls}: {self.source.name} (ratio {self.ratio}, budget {self.budget}, {self.time:g} s)"

    def features(self) -> dict[str, float]:
        instance = self.source.instance()
        return features_of(instance, instance.budget_for(self.ratio, self.budget)) | {"time": self.time}


@dataclass(frozen=True)
class Entrant:
    """A method under a label: with fixed parameters, the nearest tuned class's, or a selector's choice."""

    label: str
    method: str
    params: Params = field(default_factory=dict)
    winners: Winners | None = None
    selector: Selector | None = None

    def definition(self) -> dict[str, Any]:
        chooser = self.selector.fingerprint if self.selector else None
        return {
            "method": self.method,
            "params": self.winners.params if self.winners else self.params,
            "selector": chooser,
        }

    def setting_for(self, case: Case) -> tuple[str, Params]:
        if self.selector:
            choice = self.selector.choose(case.features())
            return choice.method, choice.params
        if self.winners:
            return self.method, self.winners.of_class(self.winners.nearest_class(case.features(), case.source.name[:1]))
        return self.method, self.params


def tasks_for(phase: str, cases: list[Case], entrants: list[Entrant], repeats: dict[str, int], seed: int) -> list[Task]:
    """Whole cases come first and repeats last, so that an unfinished study still compares like with like."""
    rounds: list[list[Task]] = [[] for _ in range(max(repeats.values()))]
    for case in cases:
        for entrant in entrants:
            method, params = entrant.setting_for(case)
            target = Target(method=method, time=case.time)
            for repeat in range(repeats[entrant.label]):
                run_seed = derived_seed(seed, case.source.name, repeat)
                task = Task(
                    case.cls, phase, entrant.label, case.source, target, params, run_seed, case.ratio, case.budget
                )
                rounds[repeat].append(task)
    return [task for tasks in rounds for task in tasks]


@dataclass(frozen=True)
class Batch:
    definition: dict[str, Any]
    tasks: list[Task]
    extensible: tuple[str, ...] = ()  # the tables of the definition to which a later command may add

    @property
    def plan(self) -> Plan:
        return Plan(len(self.tasks), sum(task.target.time or 0 for task in self.tasks))


def run_batch(
    batch: Batch, out: str | Path | None, jobs: int | None, scheduler: str | None, on_progress: OnProgress
) -> Path:
    folder = folder_for(batch.definition["name"], out)
    with (
        open_for_writing(folder, batch.definition, batch.extensible) as store,
        writing_outputs(store),
        open_workers(store, jobs, scheduler) as workers,
    ):
        waiting = {task.key: task.target.time or 1 for task in batch.tasks if task.key not in store.rows}
        store.write_note("planned", max(len(store.rows) + len(waiting), store.note("planned", 0)))

        def count(row: Row | None) -> None:
            waiting.pop(row.key if row else "", None)
            if on_progress:
                left = workers.seconds_for(sum(waiting.values()))
                on_progress(StudyProgress(len(batch.tasks) - len(waiting), len(batch.tasks), "running", left))

        workers.on_row = count
        count(None)
        workers.run(batch.tasks)
    return folder
