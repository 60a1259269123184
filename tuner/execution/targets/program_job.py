"""Running a user's program, inside the supervised process."""

import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO

from tuner.execution.descendants import descendants_of, end_own_descendants, kill_descendants
from tuner.execution.jobs import CRASHED, FINISHED, Channel
from tuner.execution.quotas import Quota, Usage, reaped_cpu_seconds, usage_of

_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")

_CHUNK_BYTES = 2**16
_LONGEST_LINE = 2**20  # bytes; of a longer one, the end is kept
_DRAIN_SECONDS = 2  # where orphans cannot be found, one may hold the pipe open

# Between looks at a run's usage.
_SHORTEST_PAUSE = 0.005
_LONGEST_PAUSE = 0.1


@dataclass(frozen=True)
class ProgramEnding:
    status: int  # negative where a signal ended it
    answer: str | None  # the last line of standard output that was asked for
    cpu_seconds: float  # with those of all its descendants
    wall_seconds: float


@dataclass(frozen=True)
class ProgramJob:
    arguments: tuple[str, ...]
    folder: str
    is_answer: Callable[[str], bool]
    quota: Quota
    allowance: float
    process_key: str = "commands"

    def environment(self) -> dict[str, str]:
        return {}

    def run(self, channel: Channel) -> tuple[str, ProgramEnding | None]:
        """It leaves no process behind."""
        channel.start()
        started = time.monotonic()
        cpu_before = reaped_cpu_seconds()

        try:
            process = subprocess.Popen(
                self.arguments, cwd=self.folder, stdout=subprocess.PIPE, bufsize=0
            )
        except OSError as error:
            print(f"{self.arguments[0]}: cannot be started: {error.strerror}")
            return CRASHED, None

        assert process.stdout is not None
        listener = _Listener(process.stdout, self.is_answer)
        listener.start()

        overrun = self._watch(process)
        wall_seconds = time.monotonic() - started
        end_own_descendants()
        listener.join(_DRAIN_SECONDS)

        if overrun:
            return overrun, None

        cpu_seconds = reaped_cpu_seconds() - cpu_before
        ending = ProgramEnding(process.returncode, listener.answer, cpu_seconds, wall_seconds)
        return FINISHED, ending

    def _watch(self, process: subprocess.Popen[bytes]) -> str | None:
        """Wait until the program ends. If it is killed for passing its quota, say which."""
        if not self.quota.is_limited:
            process.wait()
            return None

        waiter = threading.Thread(target=process.wait)  # it wakes at once, and `wait(t)` polls
        waiter.start()
        usage = Usage(0.0, 0)

        while True:
            cpu_left = self.quota.cpu_seconds - usage.cpu_seconds
            waiter.join(min(max(cpu_left, _SHORTEST_PAUSE), _LONGEST_PAUSE))
            if not waiter.is_alive():
                return None

            usage = usage_of(descendants_of(os.getpid()), self.quota.memory)
            if overrun := self.quota.exceeded_by(usage):
                kill_descendants(os.getpid())
                waiter.join()
                return overrun


class _Listener(threading.Thread):
    """Reads standard output as it comes, and keeps only the last line that may be the answer."""

    def __init__(self, stream: IO[bytes], is_answer: Callable[[str], bool]) -> None:
        super().__init__(daemon=True)
        self._stream = stream
        self._is_answer = is_answer
        self.answer: str | None = None

    def run(self) -> None:
        unfinished = b""

        with self._stream:
            while chunk := self._stream.read(_CHUNK_BYTES):
                sys.stderr.buffer.write(chunk)  # logged at once, in case the program hangs
                sys.stderr.buffer.flush()

                lines, _, unfinished = (unfinished + chunk).rpartition(b"\n")
                unfinished = unfinished[-_LONGEST_LINE:]
                self._look_through(lines)

        self._look_through(unfinished)

    def _look_through(self, lines: bytes) -> None:
        text = _COLOUR.sub("", lines.decode(errors="replace"))

        for line in reversed(text.splitlines()):
            if self._is_answer(line):
                self.answer = line
                return
