"""Running a user's command, inside the supervised process, and reading its score."""

import re
import subprocess
import sys
import threading
from collections import deque
from dataclasses import dataclass
from typing import IO

from tuner.execution.jobs import CRASHED, FINISHED, Channel

_NUMBER = re.compile(
    r"""
    (?<![\w.])                                # not inside a word such as x86 or v1.2.3
    [-+]?
    (?:
        (?>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)  # a unit may follow, as in 3.5s
        (?!\.?\d)                             # but no more of a version number
        | (?:nan|inf(?:inity)?)\b
    )
    """,
    re.IGNORECASE | re.ASCII | re.VERBOSE,
)
_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")

_CHUNK_BYTES = 2**16
_CHUNKS_KEPT = 256
_DRAIN_SECONDS = 2  # something that the command left running may hold the pipe open


@dataclass(frozen=True)
class CommandJob:
    arguments: tuple[str, ...]
    folder: str
    allowance: float
    process_key: str = "commands"

    def environment(self) -> dict[str, str]:
        return {}

    def run(self, channel: Channel) -> tuple[str, float | None]:
        """Why the command ended, and the last number on its standard output."""
        channel.start()
        try:
            process = subprocess.Popen(
                self.arguments, cwd=self.folder, stdout=subprocess.PIPE, bufsize=0
            )
        except OSError as error:
            print(f"{self.arguments[0]}: cannot be started: {error.strerror}")
            return CRASHED, None

        chunks: deque[bytes] = deque(maxlen=_CHUNKS_KEPT)
        reader = threading.Thread(target=_copy, args=(process.stdout, chunks), daemon=True)
        reader.start()

        status = process.wait()
        reader.join(_DRAIN_SECONDS)
        if status != 0:
            print(f"exit status {status}")
            return CRASHED, None

        output = b"".join(chunks.copy()).decode(errors="replace")
        return FINISHED, last_number(output)


def last_number(text: str) -> float | None:
    plain = _COLOUR.sub("", text).replace("\N{MINUS SIGN}", "-")

    for line in reversed(plain.splitlines()):
        if numbers := _NUMBER.findall(line):
            return float(numbers[-1])

    return None


def _copy(stream: IO[bytes], chunks: deque[bytes]) -> None:
    """Keep the output for its score, and log it at once in case the command hangs."""
    with stream:
        while chunk := stream.read(_CHUNK_BYTES):
            chunks.append(chunk)
            sys.stderr.buffer.write(chunk)
            sys.stderr.buffer.flush()
