"""The supervisor's handle on a supervised process."""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from pathlib import Path

import psutil

from tuner.execution import descendants
from tuner.execution.jobs import Job, Message, MessageKind
from tuner.execution.output_tail import OutputTail
from tuner.execution.pace import Reading
from tuner.execution.quotas import Usage, usage_of

_ONE_CORE = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
_EXIT_SECONDS = 0.05  # from closing its output until a dying process has a status

_ROOT = str(Path(__file__).parents[2])  # so that the child runs the very code that we do
_LAUNCH = (
    f"import sys; sys.path.insert(0, {_ROOT!r}); from tuner.execution.child import main; main()"
)

# It is told the child's id, and then its input closes however we die. A thread in the child could
# not act while a solver holds the GIL. $0 and $1 are Python and the script that kills descendants.
_WATCHDOG = 'read child; read _; "$0" -P "$1" "$child"; kill -9 0'


class ChildProcess:
    """A process that runs jobs. It dies with us, and so does all that it starts."""

    def __init__(self, environment: dict[str, str]) -> None:
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", _WATCHDOG, sys.executable, descendants.__file__],
            stdin=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            process_group=0,
        )

        self._tail = OutputTail()
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-u", "-c", _LAUNCH],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._tail.inlet,
                process_group=self._watchdog.pid,
                env=os.environ | _ONE_CORE | environment,
            )
        finally:
            self._tail.follow()

        assert self._watchdog.stdin is not None
        self._watchdog.stdin.write(f"{self._process.pid}\n".encode())

        self.was_killed = False
        self.messages: queue.SimpleQueue[Message] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def submit(self, job: Job) -> None:
        self._tail.clear()

        assert self._process.stdin is not None
        with contextlib.suppress(BrokenPipeError):  # the listener reports the death
            pickle.dump(job, self._process.stdin)
            self._process.stdin.flush()

    def output(self) -> str:
        """The end of what the latest job printed, and how the process died, if it did."""
        text = self._tail.text()

        status = self._process.poll()
        if not status:
            return text

        text += f"the process ended with status {status}"
        if status < 0:
            text += f" ({signal.strsignal(-status)})"

        return text

    def reading(self) -> Reading | None:
        return Reading.of_process(self._process.pid)

    def usage(self, memory_limit: float) -> Usage:
        """Since it began, with all that it has started."""
        family = descendants.descendants_of(self._process.pid)
        with contextlib.suppress(psutil.Error):
            family.append(psutil.Process(self._process.pid))

        return usage_of(family, memory_limit)

    def kill(self) -> None:
        if self.is_alive:
            self._process.send_signal(signal.SIGSTOP)  # so that it starts no more
            descendants.kill_descendants(self._process.pid)

        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._watchdog.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()

        for process in (self._process, self._watchdog):
            process.wait()
            assert process.stdin is not None
            with contextlib.suppress(BrokenPipeError):
                process.stdin.close()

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
