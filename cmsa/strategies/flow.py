"""Solving a sub-instance as a MIP solver would, with a minimum cut as its LP.

1. A few passes of levelling, carried over from the last sub-instance, rank the customers.
2. Minimum cuts decide those ranked nearest the budget, and give two nested releases around it.
3. The lower release is filled greedily.
4. Where the bound and that release leave a small core, SCIP branches on it.

A sub-instance is the whole problem with a weight of 0 for each customer outside it, so ids never
change.
"""

import math

import numpy as np
from numba import njit

from cmsa.bounds.core import core_of, solve_core
from cmsa.bounds.cuts import Bracket, newton_steps
from cmsa.bounds.levelling import Levelling, Prices
from cmsa.constructions.packing import pack_greedily, ranked
from cmsa.limits.work import Step, charge
from cmsa.model.closures import closures_of
from cmsa.model.problem import (
    Problem,
    Release,
    entries_of,
    excluded_by,
    needed_by,
    nobody,
    nothing,
    release_building,
    release_for,
    servable_without,
    without_exclusions,
)
from cmsa.model.rows import Rows
from cmsa.model.subproblem import Subproblem, restrict
from cmsa.parameters import FLOW
from cmsa.run import Run
from cmsa.strategies.bonus import Bonus
from cmsa.strategies.parameters import ExactParams
from instances.model import Ints, Mask

# The closures' entries for each of the problem's. Past this, cuts alone are quicker than levelling.
_MOST_CLOSURE_GROWTH = 30


def closures_to_level(problem: Problem, params: ExactParams) -> Rows | None:
    """The closures, or None where levelling is turned off or would not pay."""
    if not params.passes:
        return None

    return closures_of(problem, _MOST_CLOSURE_GROWTH * entries_of(problem))


class FlowSolver:
    """Solves one sub-instance after another, each starting from what the last one left.

    Args:
        run: Whose problem the sub-instances are taken from.
        params: The sizes of the steps.
        closures: Of the run's problem, or None where there is to be no levelling.
        mip_limit: For each call of SCIP, on the run's clock.
    """

    def __init__(
        self, run: Run, params: ExactParams, closures: Rows | None, mip_limit: float
    ) -> None:
        self._run = run
        self._params = params
        self._mip_limit = mip_limit

        self._closures = closures
        self._levelling = None
        if closures is not None:
            self._levelling = Levelling(run.problem, closures)

        self._bonus = Bonus(params.bonus)
        self._last: Release | None = None
        self._price: float | None = None  # of the last cut: a first guess at the next

    def solve(self, candidates: Mask) -> Release:
        """A good release among the candidates. If that is everyone, the run gets a bound too."""
        run = self._run
        candidates = candidates & run.worthwhile
        problem = run.problem._replace(weights=run.problem.weights * candidates)

        is_tilted = self._bonus.rate > 0 and candidates.sum() > self._params.core_size
        if is_tilted:
            problem = self._tilted(problem)

        prices = self._level(problem)
        found, bound = self._round(problem, prices)
        found, bound = self._branch(problem, prices, found, bound)
        release = release_building(run.problem, found.built)  # valued at the true weights

        is_whole_problem = np.array_equal(candidates, run.worthwhile)
        if is_whole_problem and not is_tilted:
            run.tighten(bound)

        if self._last is None:
            self._bonus.start(found.value, bound)
        else:
            self._bonus.adapt(release.value, run.best.value)

        self._last = release
        return release

    def _tilted(self, problem: Problem) -> Problem:
        """The problem with the bonus on the last release's customers."""
        assert self._last is not None
        weights = self._bonus.tilt(problem.weights, self._last.served)

        if problem.has_exclusions:
            # Cuts ignore exclusions, so those that the last release has settled stay settled.
            weights *= servable_without(problem, excluded_by(problem, self._last.built))

        return problem._replace(weights=weights)

    def _level(self, problem: Problem) -> Prices | None:
        if self._levelling is None:
            return None

        self._levelling.reweigh(problem.weights)
        self._levelling.improve(self._params.passes, self._run.should_stop)
        return self._levelling.prices()

    def _round(self, problem: Problem, prices: Prices | None) -> tuple[Release, int]:
        """The LP's release rounded down and filled, and a bound for the sub-instance."""
        relaxed = without_exclusions(problem)
        candidates = problem.weights > 0

        if prices is not None and 0 < self._params.cut_size < candidates.sum():
            window = self._window(relaxed, prices)
            bracket = self._narrowest_bracket(window.problem, None)
            bound = math.floor(prices.bound)  # the cuts' own holds only within the window
        else:
            window = restrict(relaxed, nothing(problem), candidates)
            bracket = self._narrowest_bracket(window.problem, self._price)
            bound = window.settled_value + bracket.bound(problem.budget)
            self._price = float(bracket.upper.price) or None  # a price of 0 is no guess

        lower = release_for(problem, window.lift(bracket.lower.release.served))
        return pack_greedily(problem, lower, among=candidates), bound

    def _narrowest_bracket(self, problem: Problem, guess: float | None) -> Bracket:
        """The LP's bracket, or the last one before the run should stop."""
        for bracket in newton_steps(problem, guess):
            if self._run.should_stop():
                return bracket

        return bracket

    def _window(self, problem: Problem, prices: Prices) -> Subproblem:
        """The `cut_size` customers that are ranked nearest to where the budget runs out.

        Those ranked before them are served, and those after them are left.
        """
        assert self._closures is not None
        candidates = np.flatnonzero(problem.weights)
        order = ranked(candidates, prices.levels[candidates])
        fitting = _fitting_prefix(self._closures, problem.costs, order, problem.budget)
        charge(Step.CLOSE, self._closures.starts[fitting])

        first = max(0, fitting - self._params.cut_size // 2)
        end = first + self._params.cut_size

        served = nobody(problem)
        served[order[:first]] = True
        undecided = nobody(problem)
        undecided[order[first:end]] = True

        return restrict(problem, needed_by(problem, served), undecided)

    def _branch(
        self, problem: Problem, prices: Prices | None, found: Release, bound: int
    ) -> tuple[Release, int]:
        """Let SCIP improve the release and the bound, where the core is small."""
        run = self._run
        if found.value == bound or run.should_stop():
            return found, bound

        undecided = problem.weights > 0
        if prices is not None:
            certain, possible = prices.fixings(found.value)
            undecided &= possible & ~certain

        if undecided.sum() > self._params.core_size:
            return found, bound

        core = core_of(problem, prices, found)
        effort = run.effort(self._mip_limit, self._params.core_nodes)
        result = solve_core(problem, core, found, FLOW, effort, run.rng)

        if result.release is not None and result.release.value > found.value:
            found = result.release
        if result.bound is not None:
            bound = min(bound, result.bound)

        return found, bound


@njit(cache=True, nogil=True)
def _fitting_prefix(closures: Rows, costs: Ints, order: Ints, budget: int) -> int:
    """How many of the customers, taken in this order, the budget pays for."""
    built = np.zeros(len(costs), np.bool_)
    for rank, customer in enumerate(order):
        for at in range(closures.starts[customer], closures.starts[customer + 1]):
            requirement = closures.items[at]
            budget -= costs[requirement] * (not built[requirement])  # with no branch
            built[requirement] = True

        if budget < 0:
            return rank

    return len(order)
