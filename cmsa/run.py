"""One run's clock, random numbers, best release and bound."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from cmsa.problem import Release, affordable, is_feasible, nobody, problem_from, release_for, unit_of
from cmsa.reports import Limits, Report
from instances.model import Instance

T = TypeVar("T")


class Run:
    def __init__(
        self, instance: Instance, budget: int, limits: Limits, seed: int, on_report: Callable[[Report], None]
    ) -> None:
        self._started = time.monotonic()
        self._on_report = on_report
        self._value_unit = unit_of(instance.weights)
        self.limits = limits
        self.rng = np.random.default_rng(seed)
        self.problem = problem_from(instance, budget)
        self.best = release_for(self.problem, nobody(self.problem))
        self.bound: int | None = None
        self.iterations = 0
        self._ceiling = int(self.problem.weights @ affordable(self.problem))
        self._report(self.best)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return self.limits.seconds - self.elapsed

    @property
    def is_repeatable(self) -> bool:
        """Whether effort must be counted and not timed, so that the same seed gives the same run."""
        return self.limits.iterations is not None

    @property
    def is_proved(self) -> bool:
        return self.best.value == self.bound

    def offer(self, release: Release) -> None:
        if release.value > self.best.value and is_feasible(self.problem, release.built):
            self.best = release
            self._report(release)

    def tighten(self, bound: int) -> None:
        bound = min(bound, self._ceiling)
        if self.bound is None or bound < self.bound:
            self.bound = bound
            self._report()

    def count_iteration(self) -> None:
        self.iterations += 1
        self._report()

    def stop_reason(self) -> str | None:
        if self.is_proved:
            return "optimal"
        if self.limits.iterations is not None and self.iterations >= self.limits.iterations:
            return "iterations"
        return "time" if self.remaining <= 0 else None

    def should_stop(self) -> bool:
        return self.stop_reason() is not None

    def repeat(self, task: Callable[[np.random.Generator], T], count: int) -> Iterator[T]:
        """Up to `count` results in a fixed order, each from its own random stream, whatever the threads."""
        with ThreadPoolExecutor(self.limits.threads) as threads:
            for done in range(0, count, self.limits.threads):
                if self.should_stop():
                    return
                streams = self.rng.spawn(min(self.limits.threads, count - done))
                yield from threads.map(task, streams) if len(streams) > 1 else map(task, streams)

    def _report(self, release: Release | None = None) -> None:
        if self.best.value == self._ceiling:
            self.bound = self._ceiling
        bound = None if self.bound is None else self.bound * self._value_unit
        built = None if release is None else np.packbits(release.built)
        self._on_report(Report(self.elapsed, self.best.value * self._value_unit, bound, self.iterations, built))
