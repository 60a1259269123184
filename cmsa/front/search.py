"""Bi-objective CMSA: the cost–value front, zone by zone.

The cuts' breakpoints split the cost axis into zones, and every new point splits one further. A zone gets
guided CMSA at its highest budget, starting from the neighbouring point, and greedy paths carry the result
into the zones on either side. The front is complete once no zone's bound is above its point.
"""

import time
from collections import Counter
from collections.abc import Callable
from functools import cache

import numpy as np

from cmsa.constructions.flips import Flipper, PathPart
from cmsa.constructions.packing import pack_greedily
from cmsa.front.archive import Archive, Entry, FrontReport
from cmsa.front.ceiling import Ceiling, breakpoints
from cmsa.limits.reports import Limits
from cmsa.loop import run_cmsa
from cmsa.model.closures import closures_of
from cmsa.model.problem import Release, is_feasible, nobody, problem_from, release_for, unit_of
from cmsa.model.rows import within
from cmsa.run import Run
from cmsa.strategies.guided import GuidedStrategy
from cmsa.strategies.parameters import GuidedParams
from cmsa.strategies.warm_up import compile_guided
from instances.generator import generate
from instances.model import Instance

_CUT_SHARE = 0.2  # of the time limit
_SECONDS_PER_CUSTOMER = 1.2e-4  # for a zone's first run; each further run takes four times as long
_GOLDEN = 0.6180339887  # steps of this size spread evenly, however many are taken
_REPORT_SECONDS = 1.0


def search_front(
    instance: Instance, seconds: float, seed: int, on_report: Callable[[FrontReport], None]
) -> str:
    """Report the points as they are found, and return why the search stopped."""
    search = _Search(instance, seconds, seed, on_report)
    search.find_breakpoints()
    while search.remaining > 0 and (budget := search.next_zone()) is not None:
        search.solve_zone(budget)
        search.report(is_due=False)
    search.report()
    return (
        "time"
        if search.next_zone() is not None
        else "complete"
        if search.is_complete
        else "resolution"
    )


@cache
def compile_front() -> None:
    """Compile the kernels that `search_front` needs, by searching a toy instance."""
    compile_guided()
    search_front(generate("a4-3-1"), seconds=3600, seed=1, on_report=lambda _: None)


class _Search:
    """Costs and values are in the problem's units, except in the archive, which has the instance's."""

    def __init__(
        self,
        instance: Instance,
        seconds: float,
        seed: int,
        on_report: Callable[[FrontReport], None],
    ) -> None:
        self._started = self._reported = time.monotonic()
        self._instance, self._seconds, self._on_report = instance, seconds, on_report
        self._rng = np.random.default_rng(seed)
        self._problem = problem = problem_from(instance, instance.total_cost)
        self._cost_unit, self._value_unit = unit_of(instance.costs), unit_of(instance.weights)
        self._archive, self._ceiling = Archive(instance), Ceiling(int(problem.weights.sum()))
        self._unreported: list[Entry] = []
        self._tries: Counter[int] = Counter()
        closures = closures_of(problem)
        self._walker = None if closures is None else Flipper(problem, closures)
        self._keep(release_for(problem, nobody(problem)))

    @property
    def remaining(self) -> float:
        return self._seconds - (time.monotonic() - self._started)

    @property
    def is_complete(self) -> bool:
        return self._archive.step == 1 and self.next_zone() is None

    def find_breakpoints(self) -> None:
        cuts = []
        for cut in breakpoints(self._problem):
            self._ceiling.add_cut(cut)
            is_sound = is_feasible(self._problem, cut.release.built)  # cuts ignore exclusions
            cuts.append(
                cut.release
                if is_sound
                else pack_greedily(self._problem._replace(budget=cut.release.cost), cut.release)
            )
            self._keep(cuts[-1])
            self.report(is_due=len(cuts) < 8)
            if self.remaining < (1 - _CUT_SHARE) * self._seconds:
                break
        for release in cuts:
            if self.remaining > self._seconds / 2:
                self._walk_from(release)
                self.report(is_due=False)

    def next_zone(self) -> int | None:
        """The top budget of a zone that may hide a better point: one of the least tried, drawn by the area in doubt."""
        archive = self._archive
        costs, values = np.array([(entry.cost, entry.value) for entry in archive.entries]).T
        tops = np.append(
            (costs[1:] - 1) // archive.step * archive.step // self._cost_unit, self._problem.budget
        )
        doubt = (self._ceiling.at(tops) - values // self._value_unit) * np.diff(tops, prepend=-1)
        if not (doubt > 0).any():
            return None
        tries = np.array([self._tries[top] for top in tops.tolist()])
        weights = np.cumsum(doubt.clip(0) * (tries == tries[doubt > 0].min()))
        return int(
            tops[
                np.searchsorted(
                    weights, (0.5 + self._tries.total() * _GOLDEN) % 1 * weights[-1], side="right"
                )
            ]
        )

    def solve_zone(self, budget: int) -> None:
        first = min(max(0.01, _SECONDS_PER_CUSTOMER * self._instance.m), self._seconds / 10)
        limits = Limits(min(first * 4 ** self._tries[budget], self.remaining))
        self._tries[budget] += 1
        run = Run(
            self._instance,
            budget * self._cost_unit,
            limits,
            int(self._rng.integers(2**31)),
            lambda _: None,
        )
        neighbour = np.unpackbits(
            self._archive.best_within(budget * self._cost_unit).built, count=self._instance.n
        )
        run.offer(
            release_for(self._problem, within(self._problem.requests, neighbour.astype(np.bool_)))
        )
        run.tighten(int(self._ceiling.at(np.array([budget]))[0]))
        params = GuidedParams()
        if not run.should_stop():
            run_cmsa(GuidedStrategy(run, params), params.n_a, params.age_max, run.should_stop)
        if run.bound is not None:
            self._ceiling.add_proof(budget, run.bound)
        if self._keep(run.best) and self.remaining > 0:
            self._walk_from(run.best)

    def report(self, *, is_due: bool = True) -> None:
        if is_due or time.monotonic() - self._reported > _REPORT_SECONDS:
            area = self._ceiling.area(self._problem.budget) * self._cost_unit * self._value_unit
            self._on_report(
                FrontReport(
                    self._seconds - self.remaining, self._unreported, area, self.is_complete
                )
            )
            self._unreported, self._reported = [], time.monotonic()

    def _walk_from(self, start: Release) -> None:
        for is_rising in (True, False):
            for path in self._walker.greedy_path(start.served, is_rising) if self._walker else ():
                if not self._keep_best_of(path, is_rising) or self.remaining < 0:
                    break

    def _keep_best_of(self, path: PathPart, is_rising: bool) -> bool:
        """Keep the best state of the path in each step of cost, and say whether any was new."""
        costs, values = path.costs * self._cost_unit, path.values * self._value_unit
        best_in_step = {
            self._archive.end_of_step(int(costs[at])): at
            for at in np.argsort(values, kind="stable")
        }
        is_any_new = False
        for at in best_in_step.values():
            if self._archive.would_keep(int(costs[at]), int(values[at])):
                served = path.start.copy()
                served[path.customers[: at + 1]] = is_rising
                is_any_new |= self._keep(release_for(self._problem, served))
        return is_any_new

    def _keep(self, release: Release) -> bool:
        cost, value = release.cost * self._cost_unit, release.value * self._value_unit
        if not self._archive.would_keep(cost, value):
            return False
        self._unreported.append(Entry(cost, value, np.packbits(release.built)))
        self._archive.add(self._unreported[-1])
        return True
