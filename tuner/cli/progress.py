"""Progress bars, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cache

from tqdm import tqdm

from tuner.execution.progress import StudyProgress
from tuner.nrp.solving.results import Progress
from tuner.study.limits import Limit
from tuner.wording import amount, duration, percent

# Between redraws. A log keeps every one, so it gets few.
_TERMINAL_SECONDS = 0.2
_LOG_SECONDS = 10.0


class _LogLines:
    """Gives each drawing of a bar a line of its own, so that a log can be searched."""

    def __init__(self) -> None:
        self.encoding = sys.stderr.encoding

    def write(self, text: str) -> None:
        if line := text.strip():
            print(line, file=sys.stderr)


class _Bar:
    """Appears with its first update."""

    def __init__(self, layout: str) -> None:
        self._layout = layout
        self._bar: tqdm | None = None

    def update(self, done: float, total: float, text: str) -> None:
        if self._bar is None:
            self._bar = tqdm(
                desc=text,
                total=total,
                initial=done,
                bar_format=self._layout,
                mininterval=_TERMINAL_SECONDS if sys.stderr.isatty() else _LOG_SECONDS,
                miniters=0,
                file=sys.stderr if sys.stderr.isatty() else _LogLines(),
            )

        self._bar.total = total
        self._bar.set_description_str(text, refresh=False)
        self._bar.update(min(done, total) - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextmanager
def study_progress(announce: Callable[[], None]) -> Iterator[Callable[[StudyProgress], None]]:
    """`announce` is called before the first run, once nothing can refuse the study any more."""
    announce_once = cache(announce)
    bar = _Bar("{percentage:3.0f}%|{bar:24}| {n_fmt}/{total_fmt} runs, {desc}")

    def show(progress: StudyProgress) -> None:
        announce_once()

        text = progress.activity
        if progress.seconds_left is not None:
            text += f", {duration(progress.seconds_left)} left"

        bar.update(progress.done, progress.total, text)

    with closing(bar):
        yield show


@contextmanager
def solve_progress(limit: Limit) -> Iterator[Callable[[Progress], None]]:
    """A bar that fills on the clock that limits the run."""
    unit = "units" if limit.is_counted else "s"
    bar = _Bar("{n:5.1f} " + unit + " |{bar:24}| {desc}")

    def show(progress: Progress) -> None:
        text = f"value {amount(progress.value)}"
        if progress.bound is not None:
            text += f", bound {amount(progress.bound)}, gap {percent(progress.gap)}"

        bar.update(progress.spent, limit.amount, text)

    with closing(bar):
        yield show


@contextmanager
def front_progress(time_limit: float) -> Iterator[Callable[[float, int], None]]:
    bar = _Bar("{n:5.1f} s |{bar:24}| {desc}")

    def show(seconds: float, points: int) -> None:
        bar.update(seconds, time_limit, f"{points} points")

    with closing(bar):
        yield show
