"""A list of runs to make, and the definition that its folder keeps."""

from dataclasses import dataclass, field
from typing import Any

from tuner.execution.definitions import Changes, Definition
from tuner.execution.progress import OnProgress, Plan, StudyProgress
from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.execution.tasks import Task
from tuner.execution.workers import Workers

MAX_RUNS = 10**6


@dataclass(frozen=True)
class Batch:
    definition: Definition
    tasks: list[Task]
    changes: Changes  # in which the definition may differ from a stored one
    notes: dict[str, Any] = field(default_factory=dict)  # which are stored anew each time

    @property
    def name(self) -> str:
        return str(self.definition["name"])

    @property
    def is_counted(self) -> bool:
        return all(task.work is not None for task in self.tasks)

    def plan(self) -> Plan:
        limits = [task.time or task.work for task in self.tasks]
        if None in limits:
            return Plan(len(self.tasks), None)

        total = sum(filter(None, limits))
        return Plan(len(self.tasks), total, total if self.is_counted else None)

    def run(self, store: Store, workers: Workers, on_progress: OnProgress) -> None:
        """Make the runs that the store lacks."""
        total = len(self.tasks)
        missing = [task for task in self.tasks if task.key not in store.rows]
        waiting = {task.key: task.time or task.work or 1 for task in missing}

        planned = len(store.rows) + len(waiting)
        store.write_note("planned", max(planned, store.note("planned", 0)))
        for name, content in self.notes.items():
            store.write_note(name, content)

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
