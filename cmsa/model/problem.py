"""An instance with its budget, in the form that the kernels read, and its releases.

    maximise   Σ weights[j]·y[j]
    subject to Σ costs[i]·x[i] ≤ budget
               y[j] ≤ x[i]        where customer j requests requirement i
               x[l] ≤ x[i]        where l needs i as a prerequisite
               x[l] + x[i] ≤ 1    where l and i conflict

The binary x is called `built` in the code, and the binary y `served`.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cmsa.limits.work import Step, charge
from cmsa.model.rows import Rows, reach, row_sums, rows_from_pairs, transpose, union, within
from instances.model import Instance, Ints, Mask


class Problem(NamedTuple):
    """A named tuple, so that compiled kernels can take it. They see the fields alone."""

    costs: Ints
    weights: Ints
    requests: Rows  # for each customer
    needs: Rows  # each requirement's direct prerequisites
    conflicts: Rows  # what each requirement excludes, listed from both sides
    budget: int

    @property
    def requirement_count(self) -> int:
        return len(self.costs)

    @property
    def customer_count(self) -> int:
        return len(self.weights)

    @property
    def has_exclusions(self) -> bool:
        return len(self.conflicts.items) > 0

    @property
    def total_cost(self) -> int:
        return int(self.costs.sum())

    @property
    def total_weight(self) -> int:
        return int(self.weights.sum())

    def cost_of(self, built: Mask) -> int:
        return int(self.costs @ built)

    def value_of(self, served: Mask) -> int:
        return int(self.weights @ served)


@dataclass(frozen=True, eq=False)
class Release:
    """Every fully served customer and only the requirements that they need, as masks."""

    served: Mask
    built: Mask
    value: int
    cost: int


def problem_from(instance: Instance, budget: int) -> Problem:
    """Costs and weights are divided by their common factors, so that scale changes no run."""
    pair_count = instance.k + len(instance.requests) + len(instance.exclusions)
    charge(Step.SETUP, instance.n + pair_count)

    customers, requested = instance.requests.T
    prerequisites, dependents = instance.prerequisites.T
    both_ways = np.concatenate([instance.exclusions, instance.exclusions[:, ::-1]])
    excluding, excluded = both_ways.T

    cost_unit = unit_of(instance.costs)
    return Problem(
        costs=instance.costs // cost_unit,
        weights=instance.weights // unit_of(instance.weights),
        requests=rows_from_pairs(customers, requested, instance.m),
        needs=rows_from_pairs(dependents, prerequisites, instance.n),
        conflicts=rows_from_pairs(excluding, excluded, instance.n),
        budget=min(budget, instance.total_cost) // cost_unit,
    )


def unit_of(amounts: Ints) -> int:
    """The greatest common divisor, or 1 where all the amounts are 0."""
    return int(np.gcd.reduce(amounts)) or 1


def without_exclusions(problem: Problem) -> Problem:
    starts = np.zeros_like(problem.conflicts.starts)
    no_conflicts = Rows(starts, problem.conflicts.items[:0])
    return problem._replace(conflicts=no_conflicts)


def entries_of(problem: Problem) -> int:
    """The problem's size, as one scan over all of it meets it."""
    return (
        problem.requirement_count
        + problem.customer_count
        + len(problem.requests.items)
        + len(problem.needs.items)
        + len(problem.conflicts.items)
    )


def nobody(problem: Problem) -> Mask:
    """A new mask of no customers."""
    return np.zeros(problem.customer_count, dtype=np.bool_)


def nothing(problem: Problem) -> Mask:
    """A new mask of no requirements."""
    return np.zeros(problem.requirement_count, dtype=np.bool_)


def worthwhile(problem: Problem) -> Mask:
    """The customers that have a weight, and whose own requests fit the budget.

    No other customer adds to the value of a feasible release.
    """
    request_costs = row_sums(problem.requests, problem.costs)
    return (request_costs <= problem.budget) & (problem.weights > 0)


def needed_by(problem: Problem, served: Mask) -> Mask:
    """These customers' requests, with all their prerequisites."""
    charge(Step.SCAN, entries_of(problem))
    requested = union(problem.requests, served, problem.requirement_count)
    return reach(problem.needs, requested)


def served_by(problem: Problem, built: Mask) -> Mask:
    """The customers whose requests are all built."""
    charge(Step.SCAN, entries_of(problem))
    return within(problem.requests, built)


def excluded_by(problem: Problem, built: Mask) -> Mask:
    """The requirements that conflict with a built one."""
    return union(problem.conflicts, built, problem.requirement_count)


def servable_without(problem: Problem, banned: Mask) -> Mask:
    """The customers that need no banned requirement, directly or as a prerequisite."""
    if banned.any():
        charge(Step.SCAN, entries_of(problem))
        dependents = transpose(problem.needs, problem.requirement_count)
        banned = reach(dependents, banned)

    return served_by(problem, ~banned)


def release_for(problem: Problem, served: Mask) -> Release:
    """The release that serves these customers, whether or not it is feasible."""
    return release_building(problem, needed_by(problem, served))


def release_building(problem: Problem, built: Mask) -> Release:
    """The release that builds these requirements, which must be just what some customers need."""
    served = served_by(problem, built)
    return Release(served, built, problem.value_of(served), problem.cost_of(built))


def is_feasible(problem: Problem, built: Mask) -> bool:
    """Whether the budget and the exclusions hold. Prerequisites are taken on trust."""
    if problem.cost_of(built) > problem.budget:
        return False

    return not np.any(built & excluded_by(problem, built))
