"""Where runs are made: the protocol, and this machine's cores."""

import threading
import uuid
import warnings
from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import Protocol

import joblib

from tuner.execution.idle import close_idle_supervisors
from tuner.execution.rows import Row
from tuner.execution.tasks import Task, perform
from tuner.study.target import RunContext


class Pool(Protocol):
    def run(self, tasks: Sequence[Task]) -> Generator[list[Row], None, None]:
        """The rows as they end, together if they have ended together. Closing cancels the rest."""


class LocalPool:
    """Threads, each of which only waits on its supervised child."""

    def __init__(self, parallel: joblib.Parallel, context: RunContext) -> None:
        self._parallel = parallel
        self._context = context

    def run(self, tasks: Sequence[Task]) -> Generator[list[Row], None, None]:
        ended: list[str] = []

        def perform_and_note(task: Task) -> Row:
            row = perform(task, self._context)
            ended.append(row.key)
            return row

        rows = self._parallel(joblib.delayed(perform_and_note)(task) for task in tasks)
        try:
            yield from _in_bursts(rows, ended)
        finally:
            with warnings.catch_warnings(action="ignore"):  # joblib's, of the cancelled runs
                rows.close()


@contextmanager
def local_pool(jobs: int) -> Iterator[Pool]:
    """A pool that makes so many runs at once, and ends those in flight when it closes."""
    cancel = threading.Event()
    context = RunContext(cancel.is_set, visit=uuid.uuid4().hex)
    parallel = joblib.Parallel(
        jobs, backend="threading", batch_size=1, return_as="generator_unordered"
    )

    with ExitStack() as stack:
        stack.callback(close_idle_supervisors)
        stack.callback(cancel.set)
        yield LocalPool(stack.enter_context(parallel), context)


def _in_bursts(rows: Iterator[Row], ended: list[str]) -> Iterator[list[Row]]:
    """Each row with the others that have ended by then, so that they share a wait for the disk."""
    taken = 0
    for row in rows:
        also_ended = max(len(ended) - taken - 1, 0)
        burst = [row, *islice(rows, also_ended)]
        taken += len(burst)
        yield burst
