"""Standard output and error, guarded against closed pipes, full disks and control codes."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any, TextIO

# A user's text must not steer the terminal. Tabs and line ends are our own.
_CONTROL_CODES = [*range(0x20), *range(0x7F, 0xA0)]
_BLANKED = {code: " " for code in _CONTROL_CODES if chr(code) not in "\t\n"}


class OutputError(Exception):
    """Standard output cannot be written."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(f"standard output: cannot be written: {cause.strerror}")
        self.is_closed_pipe = isinstance(cause, BrokenPipeError)


class _Notes:
    """Standard error. Notes and progress bars are not worth a study, so a failure silences it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._fail(error)

        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        # Python flushes once more as it ends, and that must not fail too.
        with suppress(OSError), Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())


class _Output(_Notes):
    """Standard output. It holds the answer, so a failure ends the command."""

    def write(self, text: str) -> int:
        return super().write(text.translate(_BLANKED))

    def _fail(self, error: OSError) -> None:
        super()._fail(error)
        raise OutputError(error)


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Within it, a failed write to standard output raises an OutputError."""
    with ExitStack() as stack:
        # A stream that was closed before the program began is None.
        nowhere = stack.enter_context(Path(os.devnull).open("w"))
        output = sys.stdout or nowhere
        notes = sys.stderr or nowhere

        # A terminal that is not UTF-8 must not cost a result.
        for stream in (output, notes):
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(errors="backslashreplace")

        stack.enter_context(redirect_stdout(_Output(output)))
        stack.enter_context(redirect_stderr(_Notes(notes)))
        yield
