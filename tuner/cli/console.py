"""Notes, warnings and the log on standard error; tables and JSON on standard output."""

import json
import logging
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from tuner.cli.flags import with_flags


def note(message: str) -> None:
    if sys.stderr.isatty():
        tqdm.write(printable(message), file=sys.stderr)  # above a progress bar, where there is one
    else:
        print(printable(message), file=sys.stderr)


def print_json(document: Any) -> None:
    print(json.dumps(document, allow_nan=False))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    lines = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]

    for line in lines:
        padded = [cell.ljust(width) for cell, width in zip(line, widths, strict=True)]
        print("  ".join(padded).rstrip())


@contextmanager
def showing_warnings() -> Iterator[None]:
    """Show each warning as one plain line."""

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        note(f"warning: {with_flags(message)}")

    with warnings.catch_warnings():
        warnings.showwarning = show
        yield


@contextmanager
def showing_log(verbose: bool) -> Iterator[None]:
    """Show the library's notices, such as that it is compiling; if verbose, its decisions too."""
    logger = logging.getLogger("tuner")
    handler = _LogHandler()
    former_level = logger.level

    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG if verbose else logging.INFO)
    try:
        yield
    finally:
        logger.setLevel(former_level)
        logger.removeHandler(handler)


class _LogHandler(logging.Handler):
    """Shows every decision, and each notice once, however many workers log it."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()

        if record.levelno < logging.INFO:
            note(message)
        elif message not in self._shown:
            self._shown.add(message)
            note(message)


def printable(text: str) -> str:
    """A line break or an escape code in a user's text must not reach the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)
