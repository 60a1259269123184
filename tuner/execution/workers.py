"""Spreading a round's runs over cores or a cluster, and storing each as it ends."""

import logging
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager

import joblib

from instances.files.errors import Argument, InputError
from tuner.execution.jobs import INTERRUPTED
from tuner.execution.pools import Pool, local_pool
from tuner.execution.probation import AnyRunWorks, DefaultWorks, Probation
from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.execution.tasks import Task

_logger = logging.getLogger(__name__)


class Workers:
    def __init__(self, store: Store, pool: Pool) -> None:
        self._store = store
        self._pool = pool

        self._started = time.monotonic()
        self._limits_made = 0.0
        self._remarked: set[str] = set()
        self.on_row: Callable[[Row], None] = lambda _: None

    def run(self, tasks: Sequence[Task]) -> None:
        """Make and store those of the runs that the store lacks."""
        self._run(tasks, AnyRunWorks)

    def run_default(self, tasks: Sequence[Task]) -> None:
        """Begin a tuning study with its default's runs, one of which must succeed in each class."""
        self._run(tasks, DefaultWorks)

    def seconds_for(self, limits: float) -> float | None:
        """At the rate so far, for runs whose limits add up to this. No limit counts as 1."""
        if not self._limits_made:
            return None

        elapsed = time.monotonic() - self._started
        return elapsed * limits / self._limits_made

    def _run(self, tasks: Sequence[Task], probation_of: Callable[[list[Task]], Probation]) -> None:
        missing = {task.key: task for task in tasks if task.key not in self._store.rows}
        if not missing:
            return

        distinct = list(missing.values())
        with closing(self._pool.run(distinct)) as bursts:
            self._store_each(bursts, probation_of(distinct))

    def _store_each(self, bursts: Iterator[list[Row]], probation: Probation) -> None:
        held: list[Row] = []

        for burst in bursts:
            held += [row for row in burst if row.stop != INTERRUPTED]
            if self._store.rows or probation.is_passed(held):
                self._keep(held)
                held = []

            if any(row.stop == INTERRUPTED for row in burst):
                raise KeyboardInterrupt

    def _keep(self, rows: list[Row]) -> None:
        self._store.add(rows)

        for row in rows:
            if row.score is None:
                _logger.debug("%s: %s failed on %s: %s", row.cls, row.label, row.instance, row.stop)

            if row.remark and row.kind_of_remark not in self._remarked:
                self._remarked.add(row.kind_of_remark)
                warnings.warn(row.remark, stacklevel=1)

            self._limits_made += row.limit or 1
            self.on_row(row)


def job_count(jobs: int | None) -> int:
    """The runs to make at once: as many as were asked for, or one for each core."""
    if jobs is None:
        return joblib.cpu_count(only_physical_cores=True)

    if jobs < 1:
        raise InputError(Argument("jobs"), f" must be at least 1, not {jobs}")

    return jobs


@contextmanager
def open_workers(
    store: Store, jobs: int | None, scheduler: str | None, *, is_counted: bool
) -> Iterator[Workers]:
    """Start the workers, or join a cluster's.

    Args:
        store: Where the runs go.
        jobs: Runs at once; by default one for each core, or for each of a cluster's threads.
        scheduler: The address of a Dask scheduler, or None to run here.
        is_counted: Whether work limits the runs, so that crowding the cores does no harm.

    Raises:
        InputError: If `jobs` is under 1, or the scheduler cannot be reached.
    """
    count = job_count(jobs)
    if scheduler is None and not is_counted:
        _warn_of_crowding(count)

    opening = local_pool(count) if scheduler is None else _cluster_pool(scheduler, jobs)
    with opening as pool:
        yield Workers(store, pool)


def _cluster_pool(address: str, jobs: int | None) -> AbstractContextManager[Pool]:
    try:
        from tuner.execution.cluster import cluster_pool  # an optional extra
    except ImportError:
        advice = 'in the checkout, run pip install ".[cluster]"'
        raise InputError(Argument("scheduler"), f" needs Dask: {advice}") from None

    return cluster_pool(address, jobs)


def _warn_of_crowding(jobs: int) -> None:
    cores = joblib.cpu_count()
    if jobs > cores:
        message = f"{jobs} jobs on {cores} cores will spoil any result that depends on time"
        warnings.warn(message, stacklevel=1)
