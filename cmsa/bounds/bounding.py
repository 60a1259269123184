"""The whole problem's bound: levelling first, then minimum cuts, then the MIP on the core."""

import math

from cmsa.bounds.core import core_of, solve_core
from cmsa.bounds.cuts import newton_steps
from cmsa.bounds.levelling import Levelling, Prices
from cmsa.constructions.packing import pack_by_score, pack_greedily
from cmsa.mip.effort import Effort
from cmsa.model.problem import entries_of, without_exclusions
from cmsa.model.rows import Rows
from cmsa.model.subproblem import Subproblem
from cmsa.run import Run

_TIME_SHARE = 0.25  # of the run's limit, for levelling and cuts together
_WORTHWHILE_FALL = 0.02  # of the gap: a smaller fall in the bound is not worth the time

_FIRST_PASSES = 16
_MOST_PASSES = 1024

# A cut cannot be interrupted, so cutting starts only where this many should fit.
_FEWEST_CUTS = 2
_CUT_SECONDS_PER_ARC = 6e-6

_PROMISING_SHARE = 0.99  # of the best value: a cut's release above this is filled and offered


class Bounding:
    """Lowers a run's bound, within a share of its limit, and offers the releases met on the way.

    Args:
        run: Whose bound to lower.
        closures: Of the run's problem, or None where there is to be no levelling.

    Attributes:
        price: The best estimate so far of what a unit of cost is worth at the budget.
    """

    def __init__(self, run: Run, closures: Rows | None) -> None:
        self._run = run
        self.price = float(run.problem.weights.sum() / max(run.problem.total_cost, 1))

        self._levelling = None
        if closures is not None:
            self._levelling = Levelling(run.problem, closures)

        self._prices: Prices | None = None
        self._passes = 0
        self._time_per_pass = 0.0
        self._last_fall = math.inf  # of the bound, in the last step of levelling

        self._has_cut = False
        self._time_spent = 0.0

    def start(self) -> None:
        """A first bound, price and release, as quickly as may be."""
        if self._levelling is None:
            self._cut()
            return

        self._level_up_to(_FIRST_PASSES)
        if self._prices is not None:
            self._run.offer(pack_by_score(self._run.problem, self._prices.levels))

    def refine(self) -> None:
        """Lower the bound for as long as that narrows the gap noticeably."""
        if not self._has_cut and self._cuts_fit() and self._is_worthwhile(self._last_fall + 1):
            self._cut()

        # After the cuts, levelling only helps to fix variables, and that takes a narrow gap.
        weights = self._run.problem.weights
        if not self._has_cut or self._gap < weights.mean():
            self._level_up_to(_MOST_PASSES)

    def core(self) -> Subproblem:
        """The sub-problem that holds every release at least as good as the best so far."""
        return core_of(self._run.problem, self._prices, self._run.best)

    def prove(self, core: Subproblem, solver: str, effort: Effort) -> None:
        """Give the core to the MIP, which closes the gap if it ends in time."""
        run = self._run
        result = solve_core(run.problem, core, run.best, solver, effort, run.rng)
        run.offer(result.release)
        run.tighten(result.bound)

    @property
    def _gap(self) -> float:
        if self._run.bound is None:
            return math.inf

        return self._run.bound - self._run.best.value

    def _level_up_to(self, most_passes: int) -> None:
        """Each step doubles the passes, so the fall that it brings is about all that is left."""
        if self._levelling is None:
            return

        while self._passes < most_passes and not self._run.should_stop():
            if self._passes >= _FIRST_PASSES and not self._is_worthwhile(self._last_fall):
                return

            passes = max(self._passes, 1)
            if not self._may_spend(passes * self._time_per_pass):
                return

            self._level(self._levelling, passes)

    def _level(self, levelling: Levelling, passes: int) -> None:
        run = self._run
        began = run.elapsed
        levelling.improve(passes)
        self._passes += passes
        self._time_per_pass = (run.elapsed - began) / passes

        prices = levelling.prices()
        if self._prices is not None:
            self._last_fall = abs(self._prices.bound - prices.bound)

        self._prices = prices
        self.price = prices.price
        self._time_spent += run.elapsed - began
        run.tighten(math.floor(prices.bound))

    def _cuts_fit(self) -> bool:
        arcs = entries_of(without_exclusions(self._run.problem))
        return _FEWEST_CUTS * arcs * _CUT_SECONDS_PER_ARC < _TIME_SHARE * self._run.limit

    def _cut(self) -> None:
        """Take Newton steps for as long as another may pay, and should fit."""
        run = self._run
        problem = run.problem
        self._has_cut = True

        guess = None if self._prices is None else self._prices.price
        began = run.elapsed

        for bracket in newton_steps(problem, guess):
            run.tighten(bracket.bound(problem.budget))

            is_promising = bracket.lower.value > _PROMISING_SHARE * run.best.value
            if is_promising or self._levelling is None:
                run.offer(pack_greedily(problem, bracket.lower.release))

            step_time = run.elapsed - began
            began = run.elapsed
            self._time_spent += step_time

            assert run.bound is not None
            possible_fall = run.bound - math.floor(bracket.chord(problem.budget))
            if not (self._is_worthwhile(possible_fall) and self._may_spend(step_time)):
                return

    def _is_worthwhile(self, fall: float) -> bool:
        return not self._run.should_stop() and fall > _WORTHWHILE_FALL * self._gap

    def _may_spend(self, amount: float) -> bool:
        run = self._run
        return run.ignores_clock or self._time_spent + amount < _TIME_SHARE * run.limit
