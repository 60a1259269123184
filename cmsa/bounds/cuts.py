"""The LP relaxation by parametric minimum cut, and the variables that it fixes.

With a price on cost in place of the budget, the best release is a maximum-weight closure: one minimum cut.
Prices are fractions and flows are integers, so bounds carry no rounding error. Exclusions are left out,
which can only raise a bound.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from cmsa.bounds.shortcuts import pairs_with_shortcuts
from cmsa.limits.work import Step, charge
from cmsa.model.problem import (
    Problem,
    Release,
    nobody,
    release_for,
    restrict,
    servable_without,
    without_exclusions,
)
from cmsa.model.rows import pairs_of
from instances.model import Mask

_MAX_FLOW = 2**60


@dataclass(frozen=True, eq=False)
class Cut:
    """A release that maximises value − price × cost."""

    release: Release
    price: Fraction

    def bound(self, budget: int) -> Fraction:
        return self.release.value + self.price * (budget - self.release.cost)


@dataclass(frozen=True, eq=False)
class Bracket:
    """Two nested cuts. At any price between theirs, some best release lies between them."""

    lower: Cut
    upper: Cut

    @property
    def slope(self) -> Fraction:
        """The price at which both are equally good."""
        low, high = self.lower.release, self.upper.release
        return Fraction(high.value - low.value, high.cost - low.cost)

    def bound(self, budget: int) -> int:
        return math.floor(min(self.lower.bound(budget), self.upper.bound(budget)))

    def chord(self, budget: int) -> Fraction:
        """The value of the mix of both cuts that spends the budget. The LP bound is no lower."""
        low, high = self.lower.release, self.upper.release
        return (
            Fraction(high.value)
            if high.cost <= budget
            else low.value + self.slope * (budget - low.cost)
        )

    def narrowed(self, cut: Cut, budget: int) -> "Bracket":
        return Bracket(cut, self.upper) if cut.release.cost <= budget else Bracket(self.lower, cut)


def widest_bracket(problem: Problem) -> Bracket:
    """What costs nothing, and everything."""
    free = release_for(problem, servable_without(problem, problem.costs > 0))
    everything = release_for(problem, ~nobody(problem))
    return Bracket(Cut(free, Fraction(everything.value + 1)), Cut(everything, Fraction(0)))


def newton_steps(problem: Problem, guess: float | None = None) -> Iterator[Bracket]:
    """Ever narrower brackets around the budget, one for each cut. The last one gives the LP bound."""
    bracket = widest_bracket(problem)
    yield bracket
    if bracket.upper.release.cost <= problem.budget:
        return
    if guess is not None:
        # Two cuts close on either side of a good guess leave little undecided for the others.
        bracket = bracket.narrowed(cut_between(problem, bracket, Fraction(guess)), problem.budget)
        yield bracket
        nudge = 0.99 if bracket.upper.price == 0 else 1.01
        bracket = bracket.narrowed(
            cut_between(problem, bracket, Fraction(guess * nudge)), problem.budget
        )
        yield bracket
    is_new = True
    while is_new:
        cut = cut_between(problem, bracket, bracket.slope)
        is_new = bracket.lower.release.cost < cut.release.cost < bracket.upper.release.cost
        bracket = bracket.narrowed(cut, problem.budget)
        yield bracket


def cut_between(problem: Problem, bracket: Bracket, price: Fraction) -> Cut:
    """The cut at this price or one very near it, computed on the nodes that the bracket leaves undecided."""
    # With exclusions, what the lower cut happens to build would rule out releases that the bound must cover.
    rest = restrict(
        without_exclusions(problem), bracket.lower.release.built, bracket.upper.release.served
    )
    largest = max(
        int(rest.problem.weights.sum()), math.ceil(price * int(rest.problem.costs.sum())), 1
    )
    if largest > _MAX_FLOW:
        return bracket.lower
    price = price.limit_denominator(_MAX_FLOW // largest)
    if price >= bracket.lower.price:
        return bracket.lower
    if price <= bracket.upper.price:
        return bracket.upper
    return Cut(release_for(problem, rest.lift(_best_closure(rest.problem, price))), price)


def _best_closure(problem: Problem, price: Fraction) -> Mask:
    n, m = len(problem.costs), len(problem.weights)
    source, sink = m + n, m + n + 1
    customer, wanted = pairs_of(problem.requests)
    dependent, prerequisite = pairs_with_shortcuts(problem.needs)
    supply = problem.weights * price.denominator
    flow = SimpleMaxFlow()
    flow.add_arc_with_capacity(source, sink, 0)
    flow.add_arcs_with_capacity(np.full(m, source), np.arange(m), supply)
    flow.add_arcs_with_capacity(m + np.arange(n), np.full(n, sink), problem.costs * price.numerator)
    flow.add_arcs_with_capacity(customer, m + wanted, supply[customer] + 1)
    flow.add_arcs_with_capacity(
        m + dependent, m + prerequisite, np.full(len(dependent), supply.sum() + 1)
    )
    charge(Step.CUT, flow.num_arcs() * math.sqrt(math.sqrt(flow.num_arcs())))
    if flow.solve(source, sink) != SimpleMaxFlow.OPTIMAL:
        raise ArithmeticError("the minimum cut overflowed")
    chosen = np.zeros(m + n + 2, dtype=np.bool_)
    chosen[flow.get_source_side_min_cut()] = True
    return chosen[:m]
