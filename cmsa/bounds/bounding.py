"""The whole problem's bound: levelling first, then minimum cuts, then the whole MIP on what is still undecided."""

import math

import numpy as np

from cmsa.bounds.core import core_of, solve_core
from cmsa.bounds.cuts import newton_steps
from cmsa.bounds.levelling import Levelling, Prices
from cmsa.constructions.packing import pack, pack_greedily, ranked
from cmsa.mip.programme import Effort
from cmsa.model.problem import Subproblem
from cmsa.model.rows import Rows
from cmsa.run import Run

_TIME_SHARE = 0.25
_CUT_SECONDS_PER_ARC = 6e-6  # a cut cannot be interrupted, so it starts only where it should fit
_WORTHWHILE = 0.02  # of the gap: a smaller fall in the bound is not worth the time
_FIRST_PASSES, _MAX_PASSES = 16, 1024


class Bounding:
    def __init__(self, run: Run, closures: Rows | None) -> None:
        self._run = run
        self._levelling = None if closures is None else Levelling(run.problem, closures)
        self._prices: Prices | None = None
        self._passes = 0
        self._time_spent = self._time_per_pass = 0.0
        self._last_fall = math.inf
        self._has_cut = False
        self.price = float(run.problem.weights.sum() / max(run.problem.costs.sum(), 1))

    def start(self) -> None:
        """A first bound, price and release, as quickly as may be."""
        if self._levelling is None:
            self._cut()
            return
        self._level_up_to(_FIRST_PASSES)
        if self._prices is not None:
            levels = self._prices.levels
            self._run.offer(pack(self._run.problem, ranked(np.arange(len(levels)), levels)))

    def refine(self) -> None:
        """Lower the bound for as long as that narrows the gap noticeably."""
        run, problem = self._run, self._run.problem
        arcs = (
            len(problem.requests.items)
            + len(problem.needs.items)
            + len(problem.weights)
            + len(problem.costs)
        )
        cuts_fit = 2 * arcs * _CUT_SECONDS_PER_ARC < _TIME_SHARE * run.limit
        if cuts_fit and not self._has_cut and self._is_worthwhile(self._last_fall + 1):
            self._cut()
        # After the cuts, levelling only helps to fix variables, and that takes a narrow gap.
        if not self._has_cut or self._gap < problem.weights.mean():
            self._level_up_to(_MAX_PASSES)

    def core(self) -> Subproblem:
        """The sub-problem that holds every release at least as good as the best so far."""
        return core_of(self._run.problem, self._prices, self._run.best)

    def prove(self, core: Subproblem, solver: str, effort: Effort) -> None:
        run = self._run
        result = solve_core(run.problem, core, run.best, solver, effort, run.rng)
        if result.release is not None:
            run.offer(result.release)
        if result.bound is not None:
            run.tighten(result.bound)

    @property
    def _gap(self) -> float:
        return math.inf if self._run.bound is None else self._run.bound - self._run.best.value

    def _level_up_to(self, most_passes: int) -> None:
        """Each step doubles the passes, so the fall that it brings is about the fall that is left."""
        run = self._run
        while self._levelling and self._passes < most_passes and not run.should_stop():
            passes, began = max(self._passes, 1), run.elapsed
            is_wanted = self._passes < _FIRST_PASSES or self._is_worthwhile(self._last_fall)
            if not (is_wanted and self._may_spend(passes * self._time_per_pass)):
                return
            self._levelling.improve(passes)
            self._time_per_pass = (run.elapsed - began) / passes
            prices = self._levelling.prices()
            self._last_fall = abs(self._prices.bound - prices.bound) if self._prices else math.inf
            self._prices, self.price = prices, prices.price
            self._passes += passes
            self._time_spent += run.elapsed - began
            run.tighten(math.floor(prices.bound))

    def _cut(self) -> None:
        run, problem = self._run, self._run.problem
        self._has_cut = True
        began = run.elapsed
        for bracket in newton_steps(problem, self._prices.price if self._prices else None):
            run.tighten(bracket.bound(problem.budget))
            if self._levelling is None or bracket.lower.release.value > 0.99 * run.best.value:
                run.offer(pack_greedily(problem, bracket.lower.release))
            took, began = run.elapsed - began, run.elapsed
            self._time_spent += took
            possible_fall = (run.bound or 0) - math.floor(bracket.chord(problem.budget))
            if not (self._is_worthwhile(possible_fall) and self._may_spend(took)):
                return

    def _is_worthwhile(self, fall: float) -> bool:
        return not self._run.should_stop() and fall > _WORTHWHILE * self._gap

    def _may_spend(self, amount: float) -> bool:
        run = self._run
        return run.ignores_clock or self._time_spent + amount < _TIME_SHARE * run.limit
