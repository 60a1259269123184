"""A tuning study: a race for each class, then each winner against the default, on unseen data."""

from tuner.execution.progress import OnProgress, StudyProgress
from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.execution.tasks import TEST, taking_turns
from tuner.execution.workers import Workers
from tuner.search.class_search import ClassSearch
from tuner.search.hours import Hours
from tuner.search.records import NOTICES
from tuner.search.results import ClassResult, save_results
from tuner.search.samplers.choice import samplers_of
from tuner.search.verdict import Winner, corrected
from tuner.study.tuning import TuningStudy


class Tuning:
    """A study in its store. It raises an InputError if its runs or hours were lowered."""

    def __init__(self, study: TuningStudy, store: Store, on_progress: OnProgress) -> None:
        self._store = store
        self._on_progress = on_progress

        with_samplers = zip(study.classes, samplers_of(study), strict=True)
        self._searches = [ClassSearch(study, cls, store, sampler) for cls, sampler in with_samplers]

        self._hours = None
        if study.max_hours is not None:
            self._hours = Hours(study, store, max(search.max_runs for search in self._searches))

        if self._hours and self._hours.were_raised:
            for search in self._searches:
                search.reopen()

        if study.notices:
            store.write_note(NOTICES, study.notices)

    def run(self, workers: Workers) -> dict[str, Winner]:
        """Make the runs that the store lacks, and store and return each class's winner."""
        workers.on_row = lambda row: self._after_row(row, workers)
        self._show("searching", self._expected_runs())

        if not self._store.rows:
            self._begin(workers)

        # The classes move in step, so that there are runs enough for many workers.
        while racing := [search for search in self._searches if search.is_racing]:
            workers.run([task for search in racing for task in search.pending_tasks()])
            self._advance(racing)

        pairs = [pair for search in self._searches for pair in search.test_pairs()]
        workers.run([task for pair in pairs for task in pair])

        winners = corrected({search.name: search.winner() for search in self._searches})
        self._save_results(winners)
        self._show("done", len(self._store.rows))
        return winners

    def _begin(self, workers: Workers) -> None:
        """The default goes first, so that a broken target stops the study with no run stored."""
        self._advance(self._searches)

        # The classes take turns, so that each soon shows whether it works.
        workers.run_default(taking_turns(search.default_tasks() for search in self._searches))

    def _advance(self, racing: list[ClassSearch]) -> None:
        """Under `hours`, the races share equally what the tests will leave."""
        seconds_each = None
        if self._hours:
            for_tests = sum(search.expected_test_seconds() for search in self._searches)
            seconds_each = (self._hours.solving_seconds_left() - for_tests) / len(racing)

        for search in racing:
            search.advance(seconds_each)

        if self._hours:
            self._hours.save()

    def _save_results(self, winners: dict[str, Winner]) -> None:
        results = {}
        for search in self._searches:
            features = search.typical_features()
            results[search.name] = ClassResult(winners[search.name], features, search.test_keys())

        save_results(self._store, results)

    def _expected_runs(self) -> int:
        expected = sum(search.expected_runs for search in self._searches)
        return max(expected, len(self._store.rows))

    def _after_row(self, row: Row, workers: Workers) -> None:
        if self._hours:
            self._hours.save()

        total = self._expected_runs()
        runs_left = total - len(self._store.rows)
        seconds_left = workers.seconds_for(runs_left * (row.limit or 1))

        activity = "testing" if row.phase == TEST else "searching"
        self._show(activity, total, seconds_left)

    def _show(self, activity: str, total: int, seconds_left: float | None = None) -> None:
        if self._on_progress:
            self._on_progress(StudyProgress(len(self._store.rows), total, activity, seconds_left))
