"""Spreading a round's runs over cores or a Dask cluster, and storing each as it ends."""

import threading
import time
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any

import joblib

from instances.errors import InputError
from tuner.execution.idle import close_idle_supervisors
from tuner.execution.store import Store
from tuner.execution.tasks import Row, Task, perform

_FIRST_RUNS = 10  # if so many fail before any succeeds, the target is broken


@dataclass(frozen=True)
class StudyProgress:
    done: int
    total: int
    activity: str
    seconds_left: float | None  # None until this call has made a run


@dataclass(frozen=True)
class Plan:
    """What a study will take at most, from its start; `seconds` is None where runs have no limit."""

    runs: int
    seconds: float | None
    work: float | None = None  # the units of a counted study, whose `seconds` are an estimate: one for each


OnProgress = Callable[[StudyProgress], None] | None


def job_count(jobs: int | None) -> int:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}")
    return jobs or joblib.cpu_count(only_physical_cores=True)


class Workers:
    def __init__(self, store: Store, parallel: joblib.Parallel, cancel: threading.Event | None) -> None:
        self._store, self._parallel, self._cancel = store, parallel, cancel
        self._visit = uuid.uuid4().hex
        self._started = time.monotonic()
        self._limits_made = 0.0
        self.on_row: Callable[[Row], None] = lambda _: None

    def run(self, tasks: Sequence[Task]) -> list[Row]:
        """The tasks' rows, in order. Only those that the store lacks are run."""
        missing = {task.key: task for task in tasks if task.key not in self._store.rows}
        if missing:
            ended: list[str] = []  # Dask's workers get a copy, so their rows are stored one by one
            rows = self._parallel(
                joblib.delayed(_perform)(task, self._cancel, self._visit, ended) for task in missing.values()
            )
            try:
                self._store_each(_in_bursts(rows, ended))
            finally:
                with warnings.catch_warnings(action="ignore"):  # joblib warns of the runs that an error cancels
                    rows.close()
        return [self._store.rows[task.key] for task in tasks]

    def seconds_for(self, limits: float) -> float | None:
        """At the rate so far, for runs whose limits add up to `limits`, with 1 for a run that has none."""
        if not self._limits_made:
            return None

        return (time.monotonic() - self._started) * limits / self._limits_made

    def _store_each(self, bursts: Iterator[list[Row]]) -> None:
        # Until something works, failures are held back: once the target is mended they must run again.
        held: list[Row] = []
        for burst in bursts:
            held += [row for row in burst if row.stop != "interrupted"]
            if self._store.rows or any(row.score is not None for row in held[:_FIRST_RUNS]):
                self._store.add(held)
                for row in held:
                    self._limits_made += row.limit or 1
                    self.on_row(row)
                held = []
            if any(row.stop == "interrupted" for row in burst):
                raise KeyboardInterrupt
            if len(held) >= _FIRST_RUNS:
                break
        if held := held[:_FIRST_RUNS]:
            cause = "; ".join(held[0].output.strip().splitlines()[-2:]) or "it printed nothing"
            first = f"the first on {held[0].instance} ({held[0].stop})"
            raise InputError(f"{held[0].method}: the first {len(held)} runs all failed, {first}: {cause[-400:]}")


@contextmanager
def open_workers(
    store: Store, jobs: int | None, scheduler: str | None, *, is_counted: bool = False
) -> Iterator[Workers]:
    """A local worker is a thread that waits on its supervised child, so there is no worker process to die or linger.

    Args:
        store: Where the runs go.
        jobs: Runs at once; by default one for each core.
        scheduler: The address of a Dask scheduler, or None to run here.
        is_counted: Whether work limits the runs, so that crowding the cores does no harm.

    Raises:
        InputError: If `jobs` is under 1, or the scheduler cannot be reached.
    """
    cancel = threading.Event()
    if scheduler is None and job_count(jobs) > joblib.cpu_count() and not is_counted:
        warnings.warn(
            f"{jobs} jobs on {joblib.cpu_count()} cores will spoil any result that depends on time", stacklevel=1
        )
    options: dict[str, Any] = {"batch_size": 1, "return_as": "generator_unordered"}
    with ExitStack() as stack:
        if scheduler is None:
            parallel = joblib.Parallel(job_count(jobs), backend="threading", **options)
        else:
            stack.enter_context(_dask_backend(scheduler))
            parallel = joblib.Parallel(jobs or -1, **options)
        stack.callback(close_idle_supervisors)
        stack.callback(cancel.set)
        yield Workers(store, stack.enter_context(parallel), None if scheduler else cancel)


def _perform(task: Task, cancel: threading.Event | None, visit: str, ended: list[str]) -> Row:
    row = perform(task, cancel.is_set if cancel else lambda: False, visit)
    ended.append(row.key)
    return row


def _in_bursts(rows: Iterator[Row], ended: list[str]) -> Iterator[list[Row]]:
    """Each row with all the others that have ended by then, so that quick runs share one wait for the disk."""
    taken = 0
    for row in rows:
        burst = [row, *islice(rows, max(len(ended) - taken - 1, 0))]
        taken += len(burst)
        yield burst


@contextmanager
def _dask_backend(address: str) -> Iterator[None]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: in the checkout, run pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError):
        raise InputError(f"--scheduler {address}: no Dask scheduler answers there") from None
    with client, joblib.parallel_config(backend="dask", wait_for_workers_timeout=0):
        if not client.nthreads():
            warnings.warn(f"the scheduler at {address} has no worker yet; waiting for one", stacklevel=1)
            client.wait_for_workers(1)
        yield
        client.run(close_idle_supervisors, on_error="ignore")
