"""One class's race and test, as tasks for the workers and notes in the store."""

import math
import statistics
from dataclasses import replace

from optuna.samplers import BaseSampler
from threadpoolctl import threadpool_limits

from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.execution.tasks import TEST, TRAIN, Task
from tuner.search.hours import lowering_error
from tuner.search.instance_order import even_order, shuffled_order
from tuner.search.race.loop import Race
from tuner.search.race.rules import RaceRules
from tuner.search.race.state import RaceState
from tuner.search.records import capped_places, load_race, save_race
from tuner.search.results import KeyPair, discard_results, paired_scores
from tuner.search.runs import DEFAULT
from tuner.search.speedup import with_speedup
from tuner.search.verdict import Winner, compare
from tuner.study.classes import InstanceClass
from tuner.study.seeds import derived_seed
from tuner.study.sources import Source
from tuner.study.tuning import MIN_INSTANCES, TuningStudy

_MAX_GROWTH = 10  # times the runs so far, whose pace may not last


class ClassSearch:
    """Starts a class's race, or takes it up where the store has it."""

    def __init__(
        self, study: TuningStudy, cls: InstanceClass, store: Store, sampler: BaseSampler | None
    ) -> None:
        self.name = cls.name
        self._study = study
        self._cls = cls
        self._store = store

        self._state, self._keys = load_race(store, cls.name) or (RaceState(study.max_runs), [])
        if not study.is_limited_by_time:
            self._apply_max_runs()

        order = even_order if self._state.has_even_order else shuffled_order
        self._instances = order(cls.train, study.seed, cls.name)

        seed = derived_seed(study.seed, cls.name)
        rules = RaceRules(
            starts=study.starts,
            is_deterministic=study.target.is_deterministic,
            aggregate=study.aggregate,
            runtime=study.target.runtime,
            is_limited_by_seconds=study.is_limited_by_time,
        )
        self._race = Race(cls.name, study.space, len(cls.train), seed, self._state, rules, sampler)

    @property
    def is_racing(self) -> bool:
        return self._state.winner is None

    @property
    def expected_runs(self) -> int:
        """Of the race and the test together."""
        race_runs = self._state.max_runs if self.is_racing else len(self._state.runs)
        sides = 1 if self._state.winner == DEFAULT else 2
        return race_runs + sides * self._study.test_seeds * len(self._cls.test)

    def pending_tasks(self) -> list[Task]:
        """The runs that the race has asked for, and the store lacks."""
        pending = [index for index, key in enumerate(self._keys) if key not in self._store.rows]
        return [self._train_task(index) for index in pending]

    def default_tasks(self) -> list[Task]:
        """The default's first run on each training instance, once the race has begun."""
        return [
            self._train_task(index)
            for index, run in enumerate(self._state.runs)
            if run.candidate == DEFAULT and run.block < len(self._instances)
        ]

    @property
    def max_runs(self) -> int:
        """As the race has it, which under a limit in time may be less than the study's."""
        return self._state.max_runs

    def reopen(self) -> None:
        """Go back to the rounds with the study's raised limits, unless its runs are used up."""
        if self._state.runs and self._state.max_runs < self._study.max_runs:
            discard_results(self._store)
            self._state.reopen()
            save_race(self._store, self.name, self._state, self._keys)

    def expected_test_seconds(self) -> float:
        """At the default's pace so far."""
        seconds = self._seconds_of_default() or [0.0]
        return 2 * self._study.test_seeds * len(self._cls.test) * statistics.fmean(seconds)

    def advance(self, seconds_left: float | None = None) -> None:
        """Give the race its scores, and store its next step before any of that is run.

        Args:
            seconds_left: For the sum of its further runs, where `hours` limits the study.
        """
        direction = self._study.target.direction
        rows = [self._store.rows[key] for key in self._keys]
        scores = [direction.oriented(row.score) for row in rows]

        max_seconds = self._study.max_seconds
        if seconds_left is not None:
            max_seconds = sum(row.seconds for row in rows) + seconds_left

        if max_seconds is not None and not self._state.finalists:
            self._state.max_runs = self._affordable_runs(rows, max_seconds)

        with threadpool_limits(1):  # the surrogate's sums must not depend on the number of cores
            self._race.advance(scores, capped_places(rows))

        new_runs = range(len(self._keys), len(self._state.runs))
        self._keys += [self._train_task(index).key for index in new_runs]
        save_race(self._store, self.name, self._state, self._keys)

    def test_pairs(self) -> list[tuple[Task, Task]]:
        """The winner's run and the default's, for each test instance and seed."""
        winner = self._state.winner
        assert winner is not None
        label = "default" if winner == DEFAULT else "tuned"

        pairs = []
        for source in self._cls.test:
            for repeat in range(self._study.test_seeds):
                tuned = self._task(TEST, label, winner, source, repeat)
                default = self._task(TEST, "default", DEFAULT, source, repeat)
                pairs.append((tuned, default))

        return pairs

    def test_keys(self) -> list[KeyPair]:
        return [KeyPair(tuned.key, default.key) for tuned, default in self.test_pairs()]

    def winner(self) -> Winner:
        """Once the test has run. Its p-value is not yet corrected for the other classes."""
        assert self._state.winner is not None
        tuned, default = paired_scores(self._store, self.test_keys(), len(self._cls.test))
        sign = self._study.target.direction.sign
        comparison = compare(tuned, default, sign, self._study.aggregate)
        if runtime := self._study.target.runtime:
            comparison = with_speedup(comparison, tuned, default, runtime.cutoff)

        params = self._state.candidates[self._state.winner]
        return Winner(params, self._state.winner == DEFAULT, comparison)

    def typical_features(self) -> dict[str, float]:
        """The medians over the training instances."""
        each = [self._study.target.features(source) for source in self._cls.train]
        return {name: statistics.median(features[name] for features in each) for name in each[0]}

    def _apply_max_runs(self) -> None:
        stored = self._state.max_runs
        wanted = self._study.max_runs

        if wanted < stored:
            raise lowering_error(self._store, "runs", stored, wanted)

        if wanted > stored:
            discard_results(self._store)
            self._state.raise_max_runs(wanted)

    def _affordable_runs(self, rows: list[Row], max_seconds: float) -> int:
        """In all, at the pace so far. However late it is, there are enough for one finalist."""
        if not rows:
            return 2 * min(len(self._instances), MIN_INSTANCES)

        # The default must still run on every block, at its own pace, which may be far slower.
        of_default = self._seconds_of_default()
        owed_runs = self._state.block_count - len(of_default)
        owed_seconds = owed_runs * statistics.fmean(of_default)

        spent = sum(row.seconds for row in rows)
        growth = (max_seconds - owed_seconds) / spent if spent else math.inf
        affordable = int(min(growth, _MAX_GROWTH) * len(rows))

        wanted = owed_runs + max(affordable, len(rows) + self._state.block_count)
        return min(wanted, self._study.max_runs)

    def _seconds_of_default(self) -> list[float]:
        runs = zip(self._state.runs, self._keys, strict=True)
        rows = [self._store.rows.get(key) for run, key in runs if run.candidate == DEFAULT]
        return [row.seconds for row in rows if row is not None]

    def _train_task(self, index: int) -> Task:
        """For the run at this place in the race's list."""
        candidate, block = self._state.runs[index]
        repeat, instance = divmod(block, len(self._instances))
        label = "default" if candidate == DEFAULT else f"candidate-{candidate}"

        task = self._task(TRAIN, label, candidate, self._instances[instance], repeat)
        return replace(task, cap=self._state.caps.get(index))

    def _task(self, phase: str, label: str, candidate: int, source: Source, repeat: int) -> Task:
        params = self._state.candidates[candidate]
        seed = self._study.seed_of_run(self._cls, source, repeat)
        return Task(self.name, phase, label, source, self._study.target, params, seed)
