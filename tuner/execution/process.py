"""The supervisor's handle on a supervised process."""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from tuner.execution.jobs import Job, Message, MessageKind
from tuner.execution.pace import Reading

_ONE_CORE = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
_OUTPUT_KEPT = 4000  # bytes
_EXIT_SECONDS = 0.05  # from closing its output until a dying process has a status

_ROOT = str(Path(__file__).parents[2])  # so that the child runs the very code that we do
_LAUNCH = (
    f"import sys; sys.path.insert(0, {_ROOT!r}); from tuner.execution.child import main; main()"
)

# Its input closes however we die. A thread in the child could not act while a solver holds the GIL.
_WATCHDOG = "read _; kill -9 0"


class ChildProcess:
    """A process that runs jobs, in a process group that dies with us."""

    def __init__(self, environment: dict[str, str]) -> None:
        self._log = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", _WATCHDOG], stdin=subprocess.PIPE, process_group=0
        )
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-c", _LAUNCH],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            process_group=self._watchdog.pid,
            env=os.environ | _ONE_CORE | environment,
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
        """The end of what the latest job printed, and how the process died, if it did."""
        log = self._log.fileno()
        start = max(0, os.fstat(log).st_size - _OUTPUT_KEPT)
        text = os.pread(log, _OUTPUT_KEPT, start).decode(errors="replace")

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
            assert process.stdin is not None
            with contextlib.suppress(BrokenPipeError):
                process.stdin.close()

        self._log.close()

    def _listen(self) -> None:
        answers = self._process.stdout
        assert answers is not None
        with answers, contextlib.suppress(EOFError, pickle.UnpicklingError):
            while True:
                self.messages.put(pickle.load(answers))

        with contextlib.suppress(subprocess.TimeoutExpired):
            status = self._process.wait(_EXIT_SECONDS)
            self.was_killed = status in (-signal.SIGKILL, -signal.SIGTERM)

        self.messages.put(Message(MessageKind.DIED))
