"""The one place that handles deadlines, crashes, Ctrl-C and the death of the parent."""

import contextlib
import logging
import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tuner.execution.jobs import Ending, FrontJob, FunctionJob, Job, Message, SolverJob
from tuner.execution.kernel_cache import cache_environment, has_lasting_cache
from tuner.execution.pace import Probe, Reading

_ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
_OUTPUT_KEPT = 4000
_POLL_SECONDS = 0.05
_START_SECONDS = 600  # for imports and compiling, before a job's own clock starts
_ROOT = str(Path(__file__).parents[2])  # so that the child runs the very code that we do
_LAUNCH = f"import sys; sys.path.insert(0, {_ROOT!r}); from tuner.execution.child import main; main()"

_logger = logging.getLogger(__name__)


class _Child:
    """A worker process, in a process group that dies with us."""

    def __init__(self) -> None:
        environment = os.environ | _ONE_CORE | cache_environment()
        self._log = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115

        # The watchdog's input closes however we die. A thread in the child could not act while a solver holds the GIL.
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", "read _; kill -9 0"], stdin=subprocess.PIPE, process_group=0
        )
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-c", _LAUNCH],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            process_group=self._watchdog.pid,
            env=environment,
        )
        self.was_killed = False
        self.messages: queue.SimpleQueue[Message] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def submit(self, job: Job) -> None:
        self._log.truncate(0)
        assert self._process.stdin is not None
        with contextlib.suppress(BrokenPipeError):  # the listener reports the death
            pickle.dump(job, self._process.stdin)
            self._process.stdin.flush()

    def output(self) -> str:
        size = os.fstat(self._log.fileno()).st_size
        text = os.pread(self._log.fileno(), _OUTPUT_KEPT, max(0, size - _OUTPUT_KEPT)).decode(errors="replace")

        status = self._process.poll()
        if not status:
            return text

        text += f"the process ended with status {status}"
        if status < 0:
            text += f" ({signal.strsignal(-status)})"

        return text

    def reading(self) -> Reading | None:
        return Reading.of_process(self._process.pid)

    def kill(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._watchdog.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        for process in (self._process, self._watchdog):
            process.wait()
            with contextlib.suppress(BrokenPipeError):
                assert process.stdin is not None
                process.stdin.close()
        self._log.close()

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as answers, contextlib.suppress(EOFError, pickle.UnpicklingError):
            while True:
                self.messages.put(pickle.load(answers))
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.was_killed = self._process.wait(_POLL_SECONDS) in (-signal.SIGKILL, -signal.SIGTERM)
        self.messages.put(Message("died"))


class _Timing:
    """A job's deadline, seconds and pace, as its messages arrive."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._started: float | None = None
        self._probe: Probe | None = None
        self._latest: Reading | None = None
        self.deadline = time.monotonic() + _START_SECONDS

    @property
    def seconds(self) -> float:
        if self._started is None:
            return 0.0

        return time.monotonic() - self._started

    @property
    def pace(self) -> float | None:
        if self._probe is None or self._latest is None:
            return None

        return self._probe.pace_until(self._latest)

    def start(self, probe: Probe | None) -> None:
        self._probe = probe
        self._started = time.monotonic()
        self.deadline = self._started + _allowance(self._job)

    def record(self, reading: Reading | None) -> None:
        self._latest = reading or self._latest


class Supervisor:
    """Runs one job at a time in a long-lived child, which it replaces after a kill or a crash."""

    def __init__(self) -> None:
        self._child: _Child | None = None
        self._is_spent = False
        self._visit: str | None = None

    def run(
        self,
        job: Job,
        on_report: Callable[[Any], None] = lambda _: None,
        is_cancelled: Callable[[], bool] = lambda: False,
    ) -> Ending:
        """Run a job until it ends, meets its deadline or is cancelled.

        Args:
            job: What to run.
            on_report: Called with each report of a solver.
            is_cancelled: Asked several times a second.

        Returns:
            How the job ended. A crash or Ctrl-C is an ending too, and raises nothing.
        """
        try:
            child = self._child_for(job)
        except OSError as error:
            return Ending("crashed", 0.0, output=f"no process could be started: {error}")

        timing = _Timing(job)
        stop = "killed"
        result = None
        self._is_spent = True

        try:
            child.submit(job)
            while True:
                if is_cancelled():
                    stop = "interrupted"
                    break

                try:
                    # Even past the deadline: if we were held up, what the child sent in time still counts.
                    patience = min(max(timing.deadline - time.monotonic(), 0.005), _POLL_SECONDS)
                    message = child.messages.get(timeout=patience)
                except queue.Empty:
                    if time.monotonic() > timing.deadline:
                        break
                    continue

                timing.record(message.reading)
                if message.kind == "compiling":
                    _announce_compiling()
                elif message.kind == "start":
                    timing.start(message.payload)
                elif message.kind == "report":
                    on_report(message.payload)
                else:
                    stop, result = message.payload or ("crashed", None)
                    self._is_spent = message.kind == "died"
                    break
        except KeyboardInterrupt:
            stop = "interrupted"
        finally:
            if self._is_spent:
                timing.record(child.reading())  # a backend that hangs has long sent none
                child.kill()  # reaped later: freeing a large process would miss the deadline

        was_killed_from_outside = stop == "crashed" and child.was_killed
        return Ending(stop, timing.seconds, result, child.output(), was_killed_from_outside, timing.pace)

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None

    def _child_for(self, job: Job) -> _Child:
        # A user's module stays imported, and may change the process in any way, so it shares it with nothing.
        visit = job.visit if isinstance(job, FunctionJob) else None

        if self._child is None or self._is_spent or not self._child.is_alive or visit != self._visit:
            self.close()
            self._child = _Child()
            self._visit = visit

        return self._child


def _announce_compiling() -> None:
    if has_lasting_cache():
        _logger.info("compiling the solvers, which takes up to a minute; later runs start at once")
    else:
        _logger.info(
            "compiling the solvers, which takes up to a minute; no cache folder can be written, "
            "so set NUMBA_CACHE_DIR to one that can, or every command compiles again"
        )


def _allowance(job: Job) -> float:
    """Seconds until the kill. A solver is promised back within 1.05 × its limit + 0.1 s."""
    if isinstance(job, SolverJob | FrontJob):
        return 1.04 * job.limits.seconds + 0.05
    return job.timeout or math.inf
