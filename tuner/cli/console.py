"""Progress and notes on standard error; tables and JSON on standard output."""

import json
import logging
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any

from tqdm import tqdm

from tuner.study.limits import Limit
from tuner.wording import amount, duration, percent

if TYPE_CHECKING:
    from tuner.execution.results import Progress
    from tuner.execution.workers import StudyProgress


def note(message: str) -> None:
    tqdm.write(message, file=sys.stderr)


class _Notices(logging.Handler):
    """Shows each message once, however many workers log it."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if message not in self._shown:
            self._shown.add(message)
            note(message)


@contextmanager
def showing_notices() -> Iterator[None]:
    """Show what the library logs, such as that it is compiling."""
    logger = logging.getLogger("tuner")
    handler = _Notices()
    former_level = logger.level

    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.setLevel(former_level)
        logger.removeHandler(handler)


def print_json(document: Any) -> None:
    print(json.dumps(document, allow_nan=False))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    # A title's line break or escape code must not reach the terminal.
    lines = [["".join(c if c.isprintable() else " " for c in cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for row in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


@contextmanager
def progress_bar(layout: str) -> Iterator[Callable[[float, float, str], None]]:
    """A bar that appears with the first update, and is redrawn only now and then in a log."""
    shown: list[tqdm] = []

    def update(done: float, total: float, text: str) -> None:
        if not shown:
            pause = 0.2 if sys.stderr.isatty() else 10.0
            shown.append(tqdm(None, text, total, initial=done, bar_format=layout, mininterval=pause, miniters=0))
        shown[0].total = total
        shown[0].set_description_str(text, refresh=False)
        shown[0].update(min(done, total) - shown[0].n)

    try:
        yield update
    finally:
        for bar in shown:
            bar.close()


@contextmanager
def study_progress(announce: Callable[[], None]) -> Iterator[Callable[["StudyProgress"], None]]:
    """`announce` is called before the first run, once nothing can refuse the study any more."""
    announce_once = cache(announce)
    with progress_bar("{percentage:3.0f}%|{bar:24}| {n_fmt}/{total_fmt} runs, {desc}") as update:

        def show(progress: "StudyProgress") -> None:
            announce_once()
            left = "" if progress.seconds_left is None else f", {duration(progress.seconds_left)} left"
            update(progress.done, progress.total, progress.activity + left)

        yield show


@contextmanager
def solve_progress(limit: Limit) -> Iterator[Callable[["Progress"], None]]:
    """A bar that fills on the clock that limits the run."""
    unit = "units" if limit.is_counted else "s"

    with progress_bar("{n:5.1f} " + unit + " |{bar:24}| {desc}") as update:

        def show(progress: "Progress") -> None:
            bound = "" if progress.bound is None else f", bound {amount(progress.bound)}, gap {percent(progress.gap)}"
            update(progress.spent, limit.amount, f"value {amount(progress.value)}{bound}")

        yield show
