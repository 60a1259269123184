"""A tuning study from start to end: a race for each class, then the winner against the default on unseen instances."""

import statistics
import warnings
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from cmsa.parameters import Params
from instances.errors import InputError
from instances.features import features_of
from tuner.execution.store import Store, folder_for, open_for_writing
from tuner.execution.tasks import Row, Task, derived_seed
from tuner.execution.workers import OnProgress, Plan, StudyProgress, Workers, open_workers
from tuner.reports.writing import writing_outputs
from tuner.search.race import DEFAULT, Race, RaceState
from tuner.search.records import load_race, save_race
from tuner.search.verdict import Winner, compare
from tuner.statistics import holm, pairs_needed
from tuner.study.classes import InstanceClass
from tuner.study.solvers import reachable_solvers, unread_warnings
from tuner.study.sources import Source
from tuner.study.tuning import TuningStudy, advised_runs, read_tuning_study


@dataclass(frozen=True)
class TuningResult:
    folder: Path
    classes: dict[str, Winner]


def tune(
    study: str | Path,
    out: str | Path | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: OnProgress = None,
) -> TuningResult:
    """Run or resume the study in a TOML file. `out` defaults to results/NAME."""
    definition = read_tuning_study(study)
    warn_of_weaknesses(definition)
    return run_study(definition, out, jobs, scheduler, on_progress)


def plan_of(study: TuningStudy) -> Plan:
    """What the search and the test take at most."""
    runs = sum(study.runs + 2 * study.test_seeds * len(cls.test) for cls in study.classes)
    if study.target.work is not None:
        work = runs * study.target.work
        return Plan(runs, work, work)

    limit = study.target.time or study.target.timeout
    return Plan(runs, limit and runs * limit)


def warn_of_weaknesses(study: TuningStudy) -> None:
    """Warn of parameters that have no effect, and of classes with too few runs or test instances."""
    if study.target.method:
        given = [*study.target.params, *study.space.dimensions]
        solvers = reachable_solvers(study.target, study.space)
        for warning in unread_warnings(study.target.method, given, solvers):
            warnings.warn(warning, stacklevel=1)

    needed = pairs_needed(len(study.classes))
    for cls in study.classes:
        if len(cls.test) < needed:
            weakness = f"{len(cls.test)} test instances are too few to show a gain; that takes {needed}"
            warnings.warn(f"class {cls.name!r}: {weakness}", stacklevel=1)
        if study.runs < (advised := advised_runs(study.space, cls)):
            weakness = f"runs = {study.runs} leaves room for few candidates; a useful search takes at least {advised}"
            warnings.warn(f"class {cls.name!r}: {weakness}", stacklevel=1)


def run_study(
    study: TuningStudy, out: str | Path | None, jobs: int | None, scheduler: str | None, on_progress: OnProgress
) -> TuningResult:
    """Run or resume a study that has been read. It takes and returns what `tune` does."""
    folder = folder_for(study.name, out)
    is_counted = study.target.work is not None

    with open_for_writing(folder, study.definition()) as store:
        searches = [_ClassSearch(study, cls, store) for cls in study.classes]
        with writing_outputs(store), open_workers(store, jobs, scheduler, is_counted=is_counted) as workers:
            _count_progress(searches, store, workers, on_progress)
            # The classes move in step, so that there are runs enough for many workers.
            while racing := [search for search in searches if search.state.winner is None]:
                workers.run([task for search in racing for task in search.pending_tasks()])
                for search in racing:
                    search.advance()
            workers.run([task for search in searches for pair in search.test_tasks() for task in pair])
            winners = _record_results(searches, store)
            if on_progress:
                on_progress(StudyProgress(len(store.rows), len(store.rows), "done", None))
    return TuningResult(folder, winners)


class _ClassSearch:
    def __init__(self, study: TuningStudy, cls: InstanceClass, store: Store) -> None:
        self._study, self.cls, self._store = study, cls, store
        state, self._keys = load_race(store, cls.name) or (RaceState(study.runs), [])
        if study.runs < state.budget:
            raise InputError(
                f"{store.folder}: runs was {state.budget}, and may be raised but not lowered to {study.runs}"
            )
        if study.runs > state.budget:
            store.write_note("results", None)
        state.raise_budget(study.runs)
        self.state = state
        self._order = sorted(cls.train, key=lambda source: derived_seed(study.seed, cls.name, source.name))
        self._race = Race(study.space, len(cls.train), derived_seed(study.seed, cls.name), state)

    @property
    def expected_runs(self) -> int:
        search = self.state.budget if self.state.winner is None else len(self.state.runs)
        return search + (1 if self.state.winner == DEFAULT else 2) * self._study.test_seeds * len(self.cls.test)

    def pending_tasks(self) -> list[Task]:
        planned = zip(self.state.runs, self._keys, strict=True)
        return [self._train_task(*run) for run, key in planned if key not in self._store.rows]

    def advance(self) -> None:
        scores = [self._store.rows[key].score for key in self._keys]
        with threadpool_limits(1):  # the surrogate's sums must not depend on the number of cores
            self._race.advance([score and score * self._study.target.sign for score in scores])
        self._keys += [self._train_task(*run).key for run in self.state.runs[len(self._keys) :]]
        save_race(self._store, self.cls.name, self.state, self._keys)

    def test_tasks(self) -> list[tuple[Task, Task]]:
        """The winner and the default, for each test instance and seed."""
        assert self.state.winner is not None
        winner, label = self.state.candidates[self.state.winner], "default" if self.state.winner == DEFAULT else "tuned"
        return [
            (
                self._task("test", label, winner, source, repeat),
                self._task("test", "default", self.state.candidates[DEFAULT], source, repeat),
            )
            for source in self.cls.test
            for repeat in range(self._study.test_seeds)
        ]

    def winner(self) -> Winner:
        pairs = self.test_tasks()
        scores = np.array([[self._store.rows[task.key].score for task in pair] for pair in pairs], dtype=float)
        tuned, default = scores.T.reshape(2, len(self.cls.test), -1)
        return Winner(
            pairs[0][0].params, self.state.winner == DEFAULT, compare(tuned, default, self._study.target.sign)
        )

    def typical_features(self) -> dict[str, float]:
        if not self._study.target.method:
            return {}
        instances = (source.instance() for source in self.cls.train)
        each = [features_of(one, one.budget_for(self.cls.ratio, self.cls.budget)) for one in instances]
        return {name: statistics.median(features[name] for features in each) for name in each[0]}

    def _train_task(self, candidate: int, block: int) -> Task:
        repeat, instance = divmod(block, len(self._order))
        label = "default" if candidate == DEFAULT else f"candidate-{candidate}"
        return self._task("train", label, self.state.candidates[candidate], self._order[instance], repeat)

    def _task(self, phase: str, label: str, params: Params, source: Source, repeat: int) -> Task:
        study, cls = self._study, self.cls
        seed = derived_seed(study.seed, cls.name, source.name, repeat)
        return Task(
            cls.name, phase, label, source, study.target, params, seed, cls.ratio, cls.budget, str(study.folder)
        )


def _count_progress(searches: list[_ClassSearch], store: Store, workers: Workers, on_progress: OnProgress) -> None:
    if on_progress is None:
        return

    def count(row: Row | None) -> None:
        total = max(sum(search.expected_runs for search in searches), len(store.rows))
        activity = "testing" if row and row.phase == "test" else "searching"
        left = workers.seconds_for((total - len(store.rows)) * (row.limit or 1)) if row else None
        on_progress(StudyProgress(len(store.rows), total, activity, left))

    workers.on_row = count
    count(None)


def _record_results(searches: list[_ClassSearch], store: Store) -> dict[str, Winner]:
    winners = [search.winner() for search in searches]
    adjusted = holm([winner.test.p_value for winner in winners])
    winners = [replace(one, test=replace(one.test, p_adjusted=p)) for one, p in zip(winners, adjusted, strict=True)]
    results: dict[str, Any] = {
        search.cls.name: asdict(winner)
        | {"features": search.typical_features(), "keys": [[task.key for task in pair] for pair in search.test_tasks()]}
        for search, winner in zip(searches, winners, strict=True)
    }
    store.write_note("results", results)
    return {search.cls.name: winner for search, winner in zip(searches, winners, strict=True)}
