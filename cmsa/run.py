"""One run's clock, random numbers, best release and bound."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from cmsa.limits.clocks import Clock, WallClock, WorkClock
from cmsa.limits.reports import Limits, Report
from cmsa.limits.work import Step, charge, charge_ticks, ticks_so_far
from cmsa.mip.effort import Effort
from cmsa.model.problem import (
    Release,
    is_feasible,
    nobody,
    problem_from,
    release_for,
    unit_of,
    worthwhile,
)
from instances.model import Instance

T = TypeVar("T")


class Run:
    """What every strategy works on. It offers releases and bounds, and asks when to stop.

    `limit`, `elapsed` and `remaining` are on the run's own clock: in seconds, or in units of work.
    Values are in the problem's units, and only the reports are in the instance's.

    Attributes:
        problem: What is to be solved.
        worthwhile: The customers that could add to a release's value.
        rng: The source of all the run's random numbers.
        is_counted: Whether work limits the run, and not time.
        best: The incumbent, which is the empty release at first.
        bound: No release is worth more. None until a bound is known.
        iterations: Those that have ended.
    """

    def __init__(
        self,
        instance: Instance,
        budget: int,
        limits: Limits,
        seed: int,
        on_report: Callable[[Report], None],
    ) -> None:
        self._limits = limits
        self.is_counted = limits.work is not None
        self.limit = limits.seconds if limits.work is None else limits.work
        self._wall = WallClock()  # for reports; no decision reads it
        self._clock = self.new_clock()

        self._on_report = on_report
        self._value_unit = unit_of(instance.weights)

        self.rng = np.random.default_rng(seed)
        self.problem = problem_from(instance, budget)
        self.worthwhile = worthwhile(self.problem)
        self._trivial_bound = self.problem.value_of(self.worthwhile)

        self.best = release_for(self.problem, nobody(self.problem))
        self.bound: int | None = None
        self.iterations = 0
        self._has_had_offer = False
        self._report(self.best)

    @property
    def elapsed(self) -> float:
        return self._clock.elapsed

    @property
    def remaining(self) -> float:
        return self.limit - self.elapsed

    @property
    def ignores_clock(self) -> bool:
        """A timed run with a limit on iterations must repeat, so its clock decides nothing."""
        return self._limits.iterations is not None and not self.is_counted

    @property
    def is_proved(self) -> bool:
        return self.best.value == self.bound

    def new_clock(self) -> Clock:
        """A clock of the run's own kind that starts now, for the calling thread."""
        return WorkClock() if self.is_counted else WallClock()

    def effort(self, limit: float, nodes: int | None = None) -> Effort:
        """For a MIP that may take so long on the run's clock, and no longer than the run."""
        return Effort(min(limit, self.remaining), nodes, self.is_counted)

    def offer(self, release: Release | None) -> None:
        """Make the release the best, if there is one and it is feasible and better."""
        if release is None:
            return

        self._has_had_offer = True
        if release.value > self.best.value and is_feasible(self.problem, release.built):
            self.best = release
            self._report(release)

    def tighten(self, bound: int | None) -> None:
        """Take a bound on the whole problem, if there is one and it is lower."""
        if bound is None:
            return

        bound = min(bound, self._trivial_bound)
        if self.bound is None or bound < self.bound:
            self.bound = bound
            self._report()

    def count_iteration(self) -> None:
        self.iterations += 1
        self._report()

    def stop_reason(self) -> str | None:
        """One of "optimal", "iterations", "time" and "work", or None while the run may go on."""
        if self.is_proved:
            return "optimal"

        most_iterations = self._limits.iterations
        if most_iterations is not None and self.iterations >= most_iterations:
            return "iterations"

        if self.remaining > 0:
            return None

        if not self.is_counted:
            return "time"

        # No deadline presses on a counted run, so even the smallest limit gets one release.
        return "work" if self._has_had_offer else None

    def should_stop(self) -> bool:
        return self.stop_reason() is not None

    def finish(self) -> str:
        """Report the work spent in all, and say why the run stopped."""
        reason = self.stop_reason() or "time"
        self._report()
        return reason

    def turns_for(self, count: int) -> int:
        """How many of `count` repeated tasks the clock sees one after another."""
        if self.is_counted:
            return count  # work adds up over threads

        return math.ceil(count / self._limits.threads)

    def repeat(self, task: Callable[[np.random.Generator], T], count: int) -> Iterator[T]:
        """Up to `count` results of the task, each from its own random stream.

        Neither the results nor their order depends on the number of threads.
        """

        def metered(stream: np.random.Generator) -> tuple[T, int]:
            before = ticks_so_far()
            result = task(stream)
            return result, ticks_so_far() - before

        at_once = self._limits.threads
        with ThreadPoolExecutor(at_once) as threads:
            for done in range(0, count, at_once):
                if self.should_stop():
                    return

                streams = self.rng.spawn(min(at_once, count - done))
                if len(streams) == 1:
                    yield task(streams[0])
                    continue

                for result, ticks in threads.map(metered, streams):
                    if self.is_counted and self.should_stop():
                        return  # one thread would not have begun this task

                    charge_ticks(ticks)  # the run's clock reads only this thread's meter
                    yield result

    def _report(self, new_best: Release | None = None) -> None:
        if self.best.value == self._trivial_bound:
            self.bound = self._trivial_bound

        charge(Step.REPORT, 1)
        report = Report(
            seconds=self._wall.elapsed,
            value=self.best.value * self._value_unit,
            bound=None if self.bound is None else self.bound * self._value_unit,
            iterations=self.iterations,
            built=None if new_best is None else np.packbits(new_best.built),
            work=self.elapsed if self.is_counted else None,
        )
        self._on_report(report)
