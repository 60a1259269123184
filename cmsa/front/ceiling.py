"""An upper bound on the value at every budget."""

import heapq
from collections.abc import Iterator
from itertools import count

import numpy as np
from numpy.typing import NDArray

from cmsa.bounds.cuts import Bracket, Cut, cut_between, widest_bracket
from cmsa.model.problem import Problem
from instances.model import Ints

_STRIPS = 20_000
_ROUNDING = 1e-12


def breakpoints(problem: Problem) -> Iterator[Cut]:
    """The cuts at which the LP bound bends, those that narrow it most first."""
    widest, order = widest_bracket(problem), count()
    yield from (widest.lower, widest.upper)
    waiting = [(0.0, next(order), widest)]
    while waiting:
        bracket = heapq.heappop(waiting)[-1]
        low, high = bracket.lower.release.cost, bracket.upper.release.cost
        if low == high:
            continue
        cut = cut_between(problem, bracket, bracket.slope)
        yield cut
        if low < cut.release.cost < high:
            for half in (Bracket(bracket.lower, cut), Bracket(cut, bracket.upper)):
                width = half.upper.release.cost - half.lower.release.cost
                doubt = width**2 * min(half.lower.price - half.slope, half.slope - half.upper.price)
                heapq.heappush(waiting, (-float(doubt), next(order), half))


class Ceiling:
    """Each cut bounds all budgets by a line, and a bound for one budget holds for every smaller one."""

    def __init__(self, total_value: int) -> None:
        self._lines = [(0.0, float(total_value))]
        self._proofs: dict[int, int] = {}

    def add_cut(self, cut: Cut) -> None:
        self._lines.append((float(cut.price), float(cut.bound(0))))

    def add_proof(self, budget: int, bound: int) -> None:
        self._proofs[budget] = min(bound, self._proofs.get(budget, bound))

    def at(self, budgets: Ints) -> NDArray[np.float64]:
        bounds = np.full(len(budgets), np.inf)
        for price, intercept in self._lines:
            np.minimum(bounds, price * budgets + intercept, out=bounds)
        proved = sorted(self._proofs)
        least_above = np.minimum.accumulate(
            [np.inf, *(self._proofs[budget] for budget in reversed(proved))]
        )[::-1]
        return np.minimum(
            np.floor(bounds * (1 + _ROUNDING)), least_above[np.searchsorted(proved, budgets)]
        )

    def area(self, total_cost: int) -> float:
        """Never less than the true front's, because each strip counts at its highest."""
        edges = np.unique(np.linspace(0, total_cost, _STRIPS + 1).round().astype(np.int64))
        return float(self.at(edges[1:] - 1) @ np.diff(edges))
