"""The one place that handles deadlines, crashes, Ctrl-C and the death of the parent."""

import contextlib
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

from tuner.execution.jobs import Ending, FrontJob, FunctionJob, Job, SolverJob

_ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
_OUTPUT_KEPT = 4000
_POLL_SECONDS = 0.05
_START_SECONDS = 600  # for imports and compiling, before a job's own clock starts
_ROOT = str(Path(__file__).parents[2])  # so that the child runs the very code that we do
_LAUNCH = f"import sys; sys.path.insert(0, {_ROOT!r}); from tuner.execution.child import main; main()"


class _Child:
    """A worker process, in a process group that dies with us."""

    def __init__(self) -> None:
        # The watchdog's input closes however we die. A thread in the child could not act while a solver holds the GIL.
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", "read _; kill -9 0"], stdin=subprocess.PIPE, process_group=0
        )
        self._log = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-c", _LAUNCH],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            process_group=self._watchdog.pid,
            env=os.environ | _ONE_CORE,
        )
        self.was_killed = False
        self.messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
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
        return text + (f"the process ended with status {self._process.returncode}" if self._process.poll() else "")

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
        self.messages.put(("died", None))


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
        # A user's module stays imported, and may change the process in any way, so it shares it with nothing.
        visit = job.visit if isinstance(job, FunctionJob) else None
        if self._child is None or self._is_spent or not self._child.is_alive or visit != self._visit:
            self.close()
            self._child, self._visit = _Child(), visit
        child, started, deadline = self._child, None, time.monotonic() + _START_SECONDS
        stop, result, self._is_spent = "killed", None, True
        try:
            child.submit(job)
            while True:
                if is_cancelled():
                    stop = "interrupted"
                    break
                try:
                    # Even past the deadline: if we were held up, what the child sent in time still counts.
                    kind, payload = child.messages.get(
                        timeout=min(max(deadline - time.monotonic(), 0.005), _POLL_SECONDS)
                    )
                except queue.Empty:
                    if time.monotonic() > deadline:
                        break
                    continue
                if kind == "start":
                    started = time.monotonic()
                    deadline = started + _allowance(job)
                elif kind == "report":
                    on_report(payload)
                else:
                    stop, result = payload or ("crashed", None)
                    self._is_spent = kind == "died"
                    break
        except KeyboardInterrupt:
            stop = "interrupted"
        finally:
            if self._is_spent:
                child.kill()  # reaped later: freeing a large process would miss the deadline
        seconds = 0.0 if started is None else time.monotonic() - started
        return Ending(stop, seconds, result, child.output(), stop == "crashed" and child.was_killed)

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None


def _allowance(job: Job) -> float:
    """Seconds until the kill. A solver is promised back within 1.05 × its limit + 0.1 s."""
    if isinstance(job, SolverJob | FrontJob):
        return 1.04 * job.limits.seconds + 0.05
    return job.timeout or math.inf
