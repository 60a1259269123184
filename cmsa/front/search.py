"""Bi-objective CMSA: the cost–value front, zone by zone.

The cuts' breakpoints split the cost axis into zones, and every new point splits one further. A
zone gets guided CMSA at its highest budget, starting from the neighbouring point, and greedy paths
carry the result into the zones on either side. The front is complete once no zone's bound is above
its point.
"""

from collections import Counter
from collections.abc import Callable
from functools import cache

import numpy as np

from cmsa.bounds.cuts import Cut
from cmsa.constructions.flips import Flipper
from cmsa.constructions.packing import pack_greedily
from cmsa.constructions.paths import greedy_path
from cmsa.front.archive import FrontReport
from cmsa.front.ceiling import Ceiling, breakpoints
from cmsa.front.points import Points
from cmsa.limits.clocks import WallClock
from cmsa.limits.reports import Limits
from cmsa.loop import run_cmsa
from cmsa.model.closures import closures_of
from cmsa.model.problem import Release, is_feasible, nobody, problem_from, release_for
from cmsa.run import Run
from cmsa.strategies.guided import GuidedStrategy
from cmsa.strategies.parameters import GuidedParams
from cmsa.strategies.warm_up import compile_guided
from instances.generator import generate
from instances.model import Instance

# The shares of the time limit by which the cuts end, and then the paths from them.
_CUT_SHARE = 0.2
_PATH_SHARE = 0.5

# The time for a zone's first run, and its growth with each further one.
_SECONDS_PER_CUSTOMER = 1.2e-4
_SHORTEST_RUN = 0.01  # seconds
_LONGEST_FIRST_SHARE = 0.1  # of the time limit
_TIME_GROWTH = 4

_GOLDEN_RATIO = 0.6180339887  # steps of this size round a circle spread evenly, however many
_SEED_COUNT = 2**31

_REPORT_SECONDS = 1.0
_CUTS_REPORTED_AT_ONCE = 7


def search_front(
    instance: Instance, seconds: float, seed: int, on_report: Callable[[FrontReport], None]
) -> str:
    """Report the points as they are found, and return why the search stopped.

    That is "time", "complete", or "resolution" where only each step of cost is proved.
    """
    search = _Search(instance, seconds, seed, on_report)
    search.walk_from_each(search.find_breakpoints())

    while search.remaining > 0:
        budget = search.next_zone()
        if budget is None:
            break

        search.solve_zone(budget)
        search.report_if_due()

    search.report()
    if search.next_zone() is not None:
        return "time"

    return "complete" if search.is_complete else "resolution"


@cache
def compile_front() -> None:
    """Compile the kernels that `search_front` needs, by searching a toy instance."""
    compile_guided()
    search_front(generate("a4-3-1"), seconds=3600, seed=1, on_report=lambda _: None)


class _Search:
    """Costs and values are in the problem's units. A zone is known by its highest budget."""

    def __init__(
        self,
        instance: Instance,
        seconds: float,
        seed: int,
        on_report: Callable[[FrontReport], None],
    ) -> None:
        self._seconds = seconds
        self._clock = WallClock()
        self._on_report = on_report
        self._since_report = WallClock()

        problem = problem_from(instance, instance.total_cost)
        self._instance = instance
        self._problem = problem
        self._rng = np.random.default_rng(seed)
        self._tries: Counter[int] = Counter()  # the runs that each zone has had

        closures = closures_of(problem)
        self._flipper = None if closures is None else Flipper(problem, closures)

        self._ceiling = Ceiling(problem.total_weight)
        self._points = Points(instance, problem)
        self._points.keep(release_for(problem, nobody(problem)))

    @property
    def remaining(self) -> float:
        return self._seconds - self._clock.elapsed

    @property
    def is_complete(self) -> bool:
        return not self._points.is_coarse and self.next_zone() is None

    def find_breakpoints(self) -> list[Release]:
        """Lower the ceiling by each cut that there is time for, and return their releases."""
        releases = []
        for cut in breakpoints(self._problem):
            self._ceiling.add_cut(cut)
            release = self._repaired(cut)
            self._points.keep(release)
            releases.append(release)

            if len(releases) <= _CUTS_REPORTED_AT_ONCE:
                self.report()
            else:
                self.report_if_due()

            if self._clock.elapsed > _CUT_SHARE * self._seconds:
                break

        return releases

    def walk_from_each(self, releases: list[Release]) -> None:
        for release in releases:
            if self._clock.elapsed >= _PATH_SHARE * self._seconds:
                return

            self._walk_from(release)
            self.report_if_due()

    def next_zone(self) -> int | None:
        """A zone that may hide a better point, or None where none does.

        It is one of the least tried, drawn by the area between its point and the ceiling.
        """
        tops = self._points.zone_tops()
        gaps = self._ceiling.at(tops) - self._points.values()
        areas = gaps * np.diff(tops, prepend=-1)

        is_open = areas > 0
        if not is_open.any():
            return None

        tries = np.array([self._tries[top] for top in tops.tolist()])
        is_eligible = is_open & (tries == tries[is_open].min())

        # A roulette wheel, spun by a low-discrepancy sequence in place of random numbers.
        wheel = np.cumsum(np.where(is_eligible, areas, 0.0))
        spin = (0.5 + self._tries.total() * _GOLDEN_RATIO) % 1
        chosen = np.searchsorted(wheel, spin * wheel[-1], side="right")
        return int(tops[chosen])

    def solve_zone(self, budget: int) -> None:
        run = self._start_run(budget)
        self._tries[budget] += 1

        if not run.should_stop():
            params = GuidedParams()
            run_cmsa(GuidedStrategy(run, params), params.n_a, params.age_max, run.should_stop)

        if run.bound is not None:
            self._ceiling.add_proof(budget, run.bound)

        is_new = self._points.keep(run.best)
        if is_new and self.remaining > 0:
            self._walk_from(run.best)

    def report_if_due(self) -> None:
        if self._since_report.elapsed > _REPORT_SECONDS:
            self.report()

    def report(self) -> None:
        points = self._points
        area = self._ceiling.area(self._problem.budget)

        report = FrontReport(
            seconds=self._clock.elapsed,
            entries=points.take_unreported(),
            bound_area=area * points.cost_unit * points.value_unit,
            is_complete=self.is_complete,
        )
        self._on_report(report)
        self._since_report = WallClock()

    def _repaired(self, cut: Cut) -> Release:
        """A feasible release of no more than the cut's cost, since cuts ignore exclusions."""
        if is_feasible(self._problem, cut.release.built):
            return cut.release

        return pack_greedily(self._problem._replace(budget=cut.cost), cut.release)

    def _start_run(self, budget: int) -> Run:
        """A run at this budget, which knows the best point and the ceiling there."""
        run = Run(
            self._instance,
            budget=budget * self._points.cost_unit,
            limits=Limits(self._seconds_for(budget)),
            seed=int(self._rng.integers(_SEED_COUNT)),
            on_report=lambda _: None,
        )
        run.offer(self._points.best_within(budget))

        (bound,) = self._ceiling.at(np.array([budget]))
        run.tighten(int(bound))
        return run

    def _seconds_for(self, budget: int) -> float:
        by_size = max(_SHORTEST_RUN, _SECONDS_PER_CUSTOMER * self._problem.customer_count)
        first = min(by_size, _LONGEST_FIRST_SHARE * self._seconds)
        return min(first * _TIME_GROWTH ** self._tries[budget], self.remaining)

    def _walk_from(self, start: Release) -> None:
        """Follow the greedy paths up and down, each for as long as it brings new points."""
        if self._flipper is None:
            return

        for is_rising in (True, False):
            for segment in greedy_path(self._flipper, start.served, is_rising=is_rising):
                is_any_new = self._points.keep_best_of(segment)
                if not is_any_new or self.remaining < 0:
                    break
