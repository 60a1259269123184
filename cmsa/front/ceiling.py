"""An upper bound on the value at every budget."""

import heapq
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cmsa.bounds.cuts import Bracket, Cut, cut_between, widest_bracket
from cmsa.model.problem import Problem
from cmsa.model.rows import Floats
from instances.model import Ints

_STRIPS = 20_000  # of the cost axis, in working out the area
_ROUNDING = 1e-12  # relative: more than a line's floating-point value can be off by


def breakpoints(problem: Problem) -> Iterator[Cut]:
    """The cuts at which the LP bound bends, those that narrow it most first.

    This is dichotomic search: the cut at a bracket's slope either splits the bracket in two, or
    shows that the bound is straight between its ends.
    """
    widest = widest_bracket(problem)
    yield widest.lower
    yield widest.upper

    arrival = itertools.count()  # breaks ties, since brackets have no order
    waiting = [(0.0, next(arrival), widest)]

    while waiting:
        _, _, bracket = heapq.heappop(waiting)
        if bracket.width == 0:
            continue

        cut = cut_between(problem, bracket, bracket.slope)
        yield cut

        if bracket.is_split_by(cut):
            for half in (Bracket(bracket.lower, cut), Bracket(cut, bracket.upper)):
                heapq.heappush(waiting, (-_open_area(half), next(arrival), half))


def _open_area(bracket: Bracket) -> float:
    """Roughly the triangle between the chord and both cuts' lines, in which the LP bound lies."""
    lower_bend = bracket.lower.price - bracket.slope
    upper_bend = bracket.slope - bracket.upper.price
    return float(bracket.width**2 * min(lower_bend, upper_bend))


class _Line(NamedTuple):
    """value ≤ intercept + price·budget"""

    price: float
    intercept: float


class Ceiling:
    """Each cut bounds all budgets by a line, and one budget's bound holds for every smaller one."""

    def __init__(self, total_value: int) -> None:
        self._lines = [_Line(price=0.0, intercept=float(total_value))]
        self._proofs: dict[int, int] = {}  # the bound at each budget

    def add_cut(self, cut: Cut) -> None:
        self._lines.append(_Line(float(cut.price), float(cut.bound(0))))

    def add_proof(self, budget: int, bound: int) -> None:
        known = self._proofs.get(budget, bound)
        self._proofs[budget] = min(bound, known)

    def at(self, budgets: Ints) -> Floats:
        """The bound at each of these budgets."""
        return np.minimum(self._by_lines(budgets), self._by_proofs(budgets))

    def area(self, total_cost: int) -> float:
        """Never less than the true front's, because each strip counts at its highest."""
        even_edges = np.linspace(0, total_cost, _STRIPS + 1)
        edges = np.unique(even_edges.round().astype(np.int64))

        heights = self.at(edges[1:] - 1)
        return float(heights @ np.diff(edges))

    def _by_lines(self, budgets: Ints) -> Floats:
        bounds = np.full(len(budgets), np.inf)
        for line in self._lines:
            np.minimum(bounds, line.price * budgets + line.intercept, out=bounds)

        return np.floor(bounds * (1 + _ROUNDING))

    def _by_proofs(self, budgets: Ints) -> Floats:
        """The least bound that was proved at the same budget or a larger one."""
        proved_budgets = sorted(self._proofs)
        bounds = [self._proofs[budget] for budget in proved_budgets]

        from_the_top = np.array([np.inf, *reversed(bounds)])
        least_from_here = np.minimum.accumulate(from_the_top)[::-1]
        return least_from_here[np.searchsorted(proved_budgets, budgets)]
