"""The LP relaxation by parametric minimum cut.

With a price λ on cost in place of the budget, the best release is a maximum-weight closure, which
is one minimum cut. Each price gives a Lagrangian bound,

    L(λ) = λ·budget + max over releases of (value − λ·cost)

L is convex and piecewise linear, and its minimum is the LP bound. Newton's method finds it: take
one release under the budget and one over it, and cut at the price where their lines cross.

Prices are fractions and flows are integers, so bounds carry no rounding error. Exclusions are left
out, which can only raise a bound.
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
    servable_without,
    without_exclusions,
)
from cmsa.model.rows import pairs_of
from cmsa.model.subproblem import restrict
from instances.model import Mask

_MAX_FLOW = 2**60  # capacities are 64-bit integers

# The second price after a guess, as a multiple of it.
_JUST_BELOW = 0.99
_JUST_ABOVE = 1.01


@dataclass(frozen=True, eq=False)
class Cut:
    """A release that maximises value − price·cost."""

    release: Release
    price: Fraction

    @property
    def cost(self) -> int:
        return self.release.cost

    @property
    def value(self) -> int:
        return self.release.value

    def bound(self, budget: int) -> Fraction:
        """L(price): no release within this budget is worth more."""
        return self.value + self.price * (budget - self.cost)


@dataclass(frozen=True, eq=False)
class Bracket:
    """Two nested cuts. At any price between theirs, some best release lies between them.

    The lower one has the lower cost, and so the higher price.
    """

    lower: Cut
    upper: Cut

    @property
    def width(self) -> int:
        return self.upper.cost - self.lower.cost

    @property
    def slope(self) -> Fraction:
        """The price at which both are equally good."""
        return Fraction(self.upper.value - self.lower.value, self.width)

    def bound(self, budget: int) -> int:
        return math.floor(min(self.lower.bound(budget), self.upper.bound(budget)))

    def chord(self, budget: int) -> Fraction:
        """The value of the mix of both cuts that spends the budget. The LP bound is no lower."""
        if self.upper.cost <= budget:
            return Fraction(self.upper.value)

        return self.lower.value + self.slope * (budget - self.lower.cost)

    def is_split_by(self, cut: Cut) -> bool:
        return self.lower.cost < cut.cost < self.upper.cost

    def narrowed(self, cut: Cut, budget: int) -> "Bracket":
        """With the cut in place of the end that is on its side of the budget."""
        if cut.cost <= budget:
            return Bracket(cut, self.upper)

        return Bracket(self.lower, cut)


def widest_bracket(problem: Problem) -> Bracket:
    """What costs nothing, and everything."""
    free = release_for(problem, servable_without(problem, problem.costs > 0))
    everything = release_for(problem, ~nobody(problem))

    prohibitive_price = Fraction(everything.value + 1)
    return Bracket(Cut(free, prohibitive_price), Cut(everything, Fraction(0)))


def newton_steps(problem: Problem, guess: float | None = None) -> Iterator[Bracket]:
    """Ever narrower brackets around the budget, one for each cut. The last gives the LP bound.

    `guess` is a price to try first.
    """
    bracket = widest_bracket(problem)
    yield bracket
    if bracket.upper.cost <= problem.budget:
        return

    if guess is not None:
        # Two cuts close on either side of a good guess leave little undecided for the others.
        cut = cut_between(problem, bracket, Fraction(guess))
        bracket = bracket.narrowed(cut, problem.budget)
        yield bracket

        was_too_high = bracket.upper.price == 0
        factor = _JUST_BELOW if was_too_high else _JUST_ABOVE
        cut = cut_between(problem, bracket, Fraction(guess * factor))
        bracket = bracket.narrowed(cut, problem.budget)
        yield bracket

    is_narrowing = True
    while is_narrowing:
        cut = cut_between(problem, bracket, bracket.slope)
        is_narrowing = bracket.is_split_by(cut)
        bracket = bracket.narrowed(cut, problem.budget)
        yield bracket


def cut_between(problem: Problem, bracket: Bracket, price: Fraction) -> Cut:
    """The cut at this price or one very near it, on the nodes that the bracket leaves undecided."""
    # With exclusions, what the lower cut happens to build would rule out releases that the bound
    # must cover.
    relaxed = without_exclusions(problem)
    undecided = restrict(relaxed, bracket.lower.release.built, bracket.upper.release.served)

    # Capacities are scaled by the price's denominator, which must not make them overflow.
    priced_cost = math.ceil(price * undecided.problem.total_cost)
    largest_flow = max(undecided.problem.total_weight, priced_cost, 1)
    if largest_flow > _MAX_FLOW:
        return bracket.lower

    price = price.limit_denominator(_MAX_FLOW // largest_flow)
    if price >= bracket.lower.price:
        return bracket.lower
    if price <= bracket.upper.price:
        return bracket.upper

    served = _maximum_weight_closure(undecided.problem, price)
    return Cut(release_for(problem, undecided.lift(served)), price)


def _maximum_weight_closure(problem: Problem, price: Fraction) -> Mask:
    """The customers that maximise value − price·cost: the source's side of a minimum cut.

    The source feeds each customer its weight, and each requirement drains its priced cost to the
    sink. Arcs too wide to be cut lead to what a customer requests, and on to the prerequisites.
    """
    customer_nodes = np.arange(problem.customer_count)
    first_requirement = problem.customer_count
    requirement_nodes = first_requirement + np.arange(problem.requirement_count)
    source = first_requirement + problem.requirement_count
    sink = source + 1

    supplies = problem.weights * price.denominator
    demands = problem.costs * price.numerator
    customers, requested = pairs_of(problem.requests)
    dependents, prerequisites = pairs_with_shortcuts(problem.needs)

    network = SimpleMaxFlow()
    add_arcs = network.add_arcs_with_capacity
    network.add_arc_with_capacity(source, sink, 0)  # so that both exist, even in an empty problem
    add_arcs(np.full_like(customer_nodes, source), customer_nodes, supplies)
    add_arcs(requirement_nodes, np.full_like(requirement_nodes, sink), demands)
    add_arcs(customers, first_requirement + requested, supplies[customers] + 1)

    unlimited = np.full(len(dependents), supplies.sum() + 1)
    add_arcs(first_requirement + dependents, first_requirement + prerequisites, unlimited)

    arc_count = network.num_arcs()
    charge(Step.CUT, arc_count * math.sqrt(math.sqrt(arc_count)))
    if network.solve(source, sink) != SimpleMaxFlow.OPTIMAL:
        raise ArithmeticError("the minimum cut overflowed")

    is_on_source_side = np.zeros(sink + 1, dtype=np.bool_)
    is_on_source_side[network.get_source_side_min_cut()] = True
    return is_on_source_side[:first_requirement]
