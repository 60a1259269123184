"""Running a user's command, inside the supervised process, and reading its score."""

import re
import subprocess
import sys
import threading
from collections import deque
from typing import IO

from tuner.execution.jobs import CommandJob

# Not the digits inside a word such as x86 or v1.2.3; a unit may follow, as in 3.5s.
_NUMBER = re.compile(
    r"(?<![\w.])[-+]?(?:(?>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?!\.?\d)|(?:nan|inf(?:inity)?)\b)",
    re.IGNORECASE | re.ASCII,
)
_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
_CHUNK, _CHUNKS_KEPT = 2**16, 256


def last_number(text: str) -> float | None:
    for line in reversed(_COLOUR.sub("", text).replace("\u2212", "-").splitlines()):
        if numbers := _NUMBER.findall(line):
            return float(numbers[-1])
    return None


def run_command(job: CommandJob) -> tuple[str, float | None]:
    """Why the command ended, and the last number on its standard output."""
    try:
        process = subprocess.Popen(job.arguments, cwd=job.folder, stdout=subprocess.PIPE, bufsize=0)
    except OSError as error:
        print(f"{job.arguments[0]}: cannot be started: {error.strerror}")
        return "crashed", None
    chunks: deque[bytes] = deque(maxlen=_CHUNKS_KEPT)
    reader = threading.Thread(target=_copy, args=(process.stdout, chunks), daemon=True)
    reader.start()
    status = process.wait()
    reader.join(timeout=2)  # something that the command left running may hold the pipe open
    if status != 0:
        print(f"exit status {status}")
        return "crashed", None
    return "finished", last_number(b"".join(chunks.copy()).decode(errors="replace"))


def _copy(stream: IO[bytes], chunks: deque[bytes]) -> None:
    """Keep the output for its score, and log it at once in case the command hangs."""
    with stream:
        while chunk := stream.read(_CHUNK):
            chunks.append(chunk)
            sys.stderr.buffer.write(chunk)
            sys.stderr.buffer.flush()
