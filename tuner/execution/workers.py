"""Spreading a round's runs over cores or a cluster, and storing each as it ends."""

import logging
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import Any

import joblib

from instances.files.errors import Argument, InputError
from tuner.execution.cluster import dask_backend
from tuner.execution.idle import close_idle_supervisors
from tuner.execution.jobs import INTERRUPTED
from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.execution.tasks import Task, perform
from tuner.study.target import RunContext

_FIRST_RUNS = 10  # if so many fail before any succeeds, the target is broken
_CAUSE_LENGTH = 400
_AS_THEY_END: dict[str, Any] = {"batch_size": 1, "return_as": "generator_unordered"}

_logger = logging.getLogger(__name__)


class Workers:
    def __init__(self, store: Store, parallel: joblib.Parallel, context: RunContext) -> None:
        self._store = store
        self._parallel = parallel
        self._context = context

        self._started = time.monotonic()
        self._limits_made = 0.0
        self.on_row: Callable[[Row], None] = lambda _: None

    def run(self, tasks: Sequence[Task]) -> None:
        """Make and store those of the runs that the store lacks."""
        missing = {task.key: task for task in tasks if task.key not in self._store.rows}
        if not missing:
            return

        ended: list[str] = []  # Dask's workers get a copy, so their rows are stored one by one
        calls = (joblib.delayed(_perform)(task, self._context, ended) for task in missing.values())
        rows = self._parallel(calls)

        try:
            self._store_each(_in_bursts(rows, ended))
        finally:
            with warnings.catch_warnings(action="ignore"):  # joblib's, of the cancelled runs
                rows.close()

    def seconds_for(self, limits: float) -> float | None:
        """At the rate so far, for runs whose limits add up to this. No limit counts as 1."""
        if not self._limits_made:
            return None

        elapsed = time.monotonic() - self._started
        return elapsed * limits / self._limits_made

    def _store_each(self, bursts: Iterator[list[Row]]) -> None:
        # Until something works, failures are held back: once the target is mended they run again.
        held: list[Row] = []

        for burst in bursts:
            held += [row for row in burst if row.stop != INTERRUPTED]
            has_success = any(row.score is not None for row in held[:_FIRST_RUNS])
            if self._store.rows or has_success:
                self._keep(held)
                held = []

            if any(row.stop == INTERRUPTED for row in burst):
                raise KeyboardInterrupt
            if len(held) >= _FIRST_RUNS:
                break

        if held:
            raise _broken_target(held[:_FIRST_RUNS])

    def _keep(self, rows: list[Row]) -> None:
        self._store.add(rows)

        for row in rows:
            if row.score is None:
                _logger.debug("%s: %s failed on %s: %s", row.cls, row.label, row.instance, row.stop)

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
    """Start the workers. A local one is a thread that only waits on its supervised child.

    Args:
        store: Where the runs go.
        jobs: Runs at once; by default one for each core.
        scheduler: The address of a Dask scheduler, or None to run here.
        is_counted: Whether work limits the runs, so that crowding the cores does no harm.

    Raises:
        InputError: If `jobs` is under 1, or the scheduler cannot be reached.
    """
    visit = uuid.uuid4().hex
    cancel = threading.Event()

    with ExitStack() as stack:
        if scheduler is None:
            count = job_count(jobs)
            if not is_counted:
                _warn_of_crowding(count)

            parallel = joblib.Parallel(count, backend="threading", **_AS_THEY_END)
            context = RunContext(cancel.is_set, visit)
        else:
            stack.enter_context(dask_backend(scheduler))
            parallel = joblib.Parallel(jobs or -1, **_AS_THEY_END)
            context = RunContext(lambda: False, visit)  # an event cannot be sent to a worker

        stack.callback(close_idle_supervisors)
        stack.callback(cancel.set)
        yield Workers(store, stack.enter_context(parallel), context)


def _warn_of_crowding(jobs: int) -> None:
    cores = joblib.cpu_count()
    if jobs > cores:
        message = f"{jobs} jobs on {cores} cores will spoil any result that depends on time"
        warnings.warn(message, stacklevel=1)


def _perform(task: Task, context: RunContext, ended: list[str]) -> Row:
    row = perform(task, context)
    ended.append(row.key)
    return row


def _in_bursts(rows: Iterator[Row], ended: list[str]) -> Iterator[list[Row]]:
    """Each row with the others that have ended by then, so that they share a wait for the disk."""
    taken = 0
    for row in rows:
        also_ended = max(len(ended) - taken - 1, 0)
        burst = [row, *islice(rows, also_ended)]
        taken += len(burst)
        yield burst


def _broken_target(failed: list[Row]) -> InputError:
    first = failed[0]
    last_lines = first.output.strip().splitlines()[-2:]
    cause = "; ".join(last_lines) or "it printed nothing"

    return InputError(
        f"{first.method}: the first {len(failed)} runs all failed, "
        f"the first on {first.instance} ({first.stop}): {cause[-_CAUSE_LENGTH:]}"
    )
