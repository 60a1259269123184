"""Making runs on the workers of a Dask cluster, which may grow and shrink.

It talks to Dask's own client. joblib's backend would size itself once, and with a single worker
make every run in the calling process.
"""

import logging
import uuid
import warnings
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from queue import Empty, SimpleQueue

import distributed

from instances.files.errors import Argument, InputError
from tuner.execution.idle import close_idle_supervisors
from tuner.execution.pools import Pool
from tuner.execution.rows import Row
from tuner.execution.tasks import Task, perform
from tuner.study.target import RunContext
from tuner.wording import RESUMING

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 1.0  # at most, until a worker that joins gets runs

# One to run and one to follow, which is also the backlog that makes an adaptive cluster grow.
_SENT_PER_THREAD = 2


class ClusterPool:
    def __init__(self, client: distributed.Client, address: str, jobs: int | None) -> None:
        self._client = client
        self._address = address
        self._jobs = jobs

        self._context = RunContext(_never_cancelled, visit=uuid.uuid4().hex)
        self._is_waiting_for_workers = False

    def run(self, tasks: Sequence[Task]) -> Generator[list[Row], None, None]:
        unsent = deque(tasks)
        sent: set[distributed.Future] = set()
        ended: SimpleQueue[distributed.Future] = SimpleQueue()

        try:
            with self._cluster_errors():
                while unsent or sent:
                    room = self._capacity() - len(sent)
                    for _ in range(min(room, len(unsent))):
                        future = self._send(unsent.popleft())
                        future.add_done_callback(ended.put)
                        sent.add(future)

                    burst = _next_burst(ended)
                    sent.difference_update(burst)
                    yield from self._rows_of(burst)
        finally:
            for future in sent:
                future.release()

    def _capacity(self) -> int:
        """The runs that may be on the cluster at once, at its present size."""
        threads = sum(self._client.nthreads().values())

        if threads == 0 and not self._is_waiting_for_workers:
            message = f"the scheduler at {self._address} has no worker; waiting for one"
            warnings.warn(message, stacklevel=1)
        self._is_waiting_for_workers = threads == 0

        capacity = _SENT_PER_THREAD * max(threads, 1)
        return min(capacity, self._jobs or capacity)

    def _send(self, task: Task) -> distributed.Future:
        call = partial(_perform_on_worker, task, self._context)

        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")  # instances travel by design
            return self._client.submit(call, key=f"run-{uuid.uuid4().hex}")

    def _rows_of(self, burst: list[distributed.Future]) -> Iterator[list[Row]]:
        """The finished runs come first, so that they are stored before a lost one raises."""
        finished = [future for future in burst if future.status == "finished"]
        if finished:
            yield self._client.gather(finished)

        for future in burst:
            if future not in finished:
                yield [future.result()]

    @contextmanager
    def _cluster_errors(self) -> Iterator[None]:
        scheduler = Argument("scheduler", self._address)

        try:
            yield
        except distributed.KilledWorker:
            cause = "worker after worker died during the same run, perhaps for lack of memory"
            raise InputError(scheduler, f": {cause}; {RESUMING}") from None
        except ImportError as error:
            cause = f"the cluster needs this version of cmsa-tuner on every machine ({error})"
            raise InputError(scheduler, f": {cause}") from None
        except CancelledError:
            cause = "the scheduler is gone, or cancelled the runs"
            raise InputError(scheduler, f": the cluster failed ({cause}); {RESUMING}") from None
        except OSError as error:
            raise InputError(scheduler, f": the cluster failed ({error}); {RESUMING}") from None


@contextmanager
def cluster_pool(address: str, jobs: int | None) -> Iterator[Pool]:
    """The workers of the scheduler at this address, with at most `jobs` runs at once if given."""
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        scheduler = Argument("scheduler", address)
        raise InputError(scheduler, ": no Dask scheduler answers there") from None

    try:
        yield ClusterPool(client, address, jobs)

        with suppress(OSError):  # the study is whole, even if the scheduler has just gone
            client.run(close_idle_supervisors, on_error="ignore")
    finally:
        _close_quietly(client)


def _close_quietly(client: distributed.Client) -> None:
    """Closed while it tries to reach a lost scheduler, a client logs a traceback."""
    logger = logging.getLogger("distributed.client")
    former_level = logger.level

    logger.setLevel(logging.CRITICAL)
    try:
        client.close()
    finally:
        logger.setLevel(former_level)


def _next_burst(ended: SimpleQueue[distributed.Future]) -> list[distributed.Future]:
    """All that have ended, once one has; none if it is time to count the workers again."""
    burst = []
    with suppress(Empty):
        burst.append(ended.get(timeout=_RECOUNT_SECONDS))
        while True:
            burst.append(ended.get_nowait())

    return burst


def _perform_on_worker(task: Task, context: RunContext) -> Row:
    return replace(perform(task, context), worker=distributed.get_worker().address)


def _never_cancelled() -> bool:
    """An event cannot be sent to a worker, so a run there goes on to its own limit."""
    return False
