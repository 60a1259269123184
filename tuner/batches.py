"""A study whose runs are all known before it starts: a measurement or a replication."""

import warnings
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from cmsa.parameters import Params, check_countable, resolve
from instances.features import features_of
from tuner.execution.store import folder_for, open_for_writing, resumed_definition
from tuner.execution.tasks import Row, Task, derived_seed
from tuner.execution.workers import OnProgress, Plan, StudyProgress, open_workers
from tuner.reports.writing import writing_outputs
from tuner.selection.selector import Selector
from tuner.study.limits import Limit
from tuner.study.sources import Source
from tuner.study.targets import Target
from tuner.winners import Winners, read_winners

_FORMERLY_SHIPPED = Path(__file__).parent / "data" / "former"


@dataclass(frozen=True)
class Case:
    cls: str
    source: Source
    ratio: float | None
    budget: float | None
    limit: Limit

    @property
    def title(self) -> str:
        return f"{self.cls}: {self.source.name} (ratio {self.ratio}, budget {self.budget}, {self.limit})"

    def features(self) -> dict[str, float]:
        instance = self.source.instance()
        budget = instance.budget_for(self.ratio, self.budget)
        return features_of(instance, budget) | {"time": self.limit.amount}


@dataclass(frozen=True)
class Entrant:
    """A method under a label: with fixed parameters, the nearest tuned class's, or a selector's choice."""

    label: str
    method: str
    params: Params = field(default_factory=dict)  # with winners, on top of theirs
    winners: Winners | None = None
    selector: Selector | None = None
    is_shipped: bool = False  # its winners or selector are the package's, which a release may replace

    def definition(self) -> dict[str, Any]:
        params: dict[str, Any] = self.params
        if self.winners:
            params = {name: tuned | self.params for name, tuned in self.winners.params.items()}

        chooser = self.selector.fingerprint if self.selector else None
        return {"method": self.method, "params": params, "selector": chooser}

    def setting_for(self, case: Case) -> tuple[str, Params]:
        """The method and the parameters that it runs a case with."""
        if self.selector:
            choice = self.selector.choose(case.features(), countable=case.limit.is_counted)
            return choice.method, choice.params

        if self.winners:
            nearest = self.winners.nearest_class(case.features(), case.source.name[:1])
            return self.method, self.winners.of_class(nearest) | self.params

        return self.method, self.params

    def check_countable(self, cases: list[Case]) -> None:
        """Refuse now what a counted run on one of these cases would refuse.

        Raises:
            InputError: If it would meet a solver whose work cannot be counted.
        """
        is_fixed = self.winners is None and self.selector is None
        telling_cases = cases[:1] if is_fixed else cases

        for case in telling_cases:
            method, params = self.setting_for(case)
            check_countable(method, resolve(method, params))

    def as_defined(self, stored: dict[str, Any] | None) -> "Entrant":
        """Itself, or with the data that an earlier release shipped, where a folder was begun with that."""
        if not self.is_shipped or stored in (None, self.definition()):
            return self
        if self.selector:
            former = (replace(self, selector=Selector.load(file)) for file in _FORMERLY_SHIPPED.glob("selector-*"))
        else:
            former = (replace(self, winners=read_winners(file)) for file in _FORMERLY_SHIPPED.glob("best-*"))
        return next((entrant for entrant in former if entrant.definition() == stored), self)


@dataclass(frozen=True)
class Batch:
    about: dict[str, Any]  # its definition but for the methods; `kind` is also the phase of its runs
    cases: list[Case]
    entrants: list[Entrant]
    repeats: dict[str, int]  # by label
    extensible: tuple[str, ...] = ()  # the tables of the definition to which a later command may add

    @property
    def definition(self) -> dict[str, Any]:
        return self.about | {"method": {entrant.label: entrant.definition() for entrant in self.entrants}}

    @property
    def is_counted(self) -> bool:
        return self.cases[0].limit.is_counted

    @cached_property
    def tasks(self) -> list[Task]:
        """Whole cases come first and repeats last, so that an unfinished study still compares like with like."""
        rounds: list[list[Task]] = [[] for _ in range(max(self.repeats.values()))]
        for case in self.cases:
            for entrant in self.entrants:
                method, params = entrant.setting_for(case)
                target = Target(method=method, time=case.limit.time, work=case.limit.work)
                run = (case.cls, self.about["kind"], entrant.label, case.source, target)
                for repeat in range(self.repeats[entrant.label]):
                    seed = derived_seed(self.about["seed"], case.source.name, repeat)
                    rounds[repeat].append(Task(*run, params, seed, case.ratio, case.budget))
        return [task for tasks in rounds for task in tasks]

    @property
    def plan(self) -> Plan:
        total = sum(map(_limit_of, self.tasks))
        return Plan(len(self.tasks), total, total if self.is_counted else None)

    def as_begun(self, out: str | Path | None) -> "Batch":
        """A folder keeps the shipped winners and selector that it began with, so that its runs stay comparable."""
        folder = folder_for(self.about["name"], out)
        stored = resumed_definition(folder).get("method", {})
        entrants = [entrant.as_defined(stored.get(entrant.label)) for entrant in self.entrants]
        kept = [then.label for then, now in zip(entrants, self.entrants, strict=True) if then is not now]
        if not kept:
            return self
        warnings.warn(
            f"{folder}: keeps an earlier release's {' and '.join(kept)}; for today's, choose another --out",
            stacklevel=1,
        )
        return replace(self, entrants=entrants)


def run_batch(
    batch: Batch, out: str | Path | None, jobs: int | None, scheduler: str | None, on_progress: OnProgress
) -> Path:
    """Make the runs that the folder lacks, and write its tables and report.

    Args:
        batch: The runs.
        out: The folder; results/NAME by default.
        jobs: Runs at once; by default one for each core.
        scheduler: The address of a Dask scheduler to run on.
        on_progress: Called after each run.

    Returns:
        The folder.

    Raises:
        InputError: If the folder holds another study or cannot be written, or the first runs all fail.
    """
    folder = folder_for(batch.about["name"], out)
    tasks = batch.tasks

    with (
        open_for_writing(folder, batch.definition, batch.extensible) as store,
        writing_outputs(store),
        open_workers(store, jobs, scheduler, is_counted=batch.is_counted) as workers,
    ):
        waiting = {task.key: _limit_of(task) for task in tasks if task.key not in store.rows}
        store.write_note("planned", max(len(store.rows) + len(waiting), store.note("planned", 0)))

        def count(row: Row | None) -> None:
            waiting.pop(row.key if row else "", None)
            if on_progress:
                left = workers.seconds_for(sum(waiting.values()))
                on_progress(StudyProgress(len(tasks) - len(waiting), len(tasks), "running", left))

        workers.on_row = count
        count(None)
        workers.run(tasks)
    return folder


def _limit_of(task: Task) -> float:
    assert task.target.limit is not None
    return task.target.limit.amount
