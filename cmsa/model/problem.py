"""An instance with its budget, in the form that the kernels read, and its sub-problems."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cmsa.limits.work import Step, charge
from cmsa.model.rows import (
    Rows,
    reach,
    row_sums,
    rows_from_pairs,
    submatrix,
    transpose,
    union,
    within,
)
from instances.model import Instance, Ints, Mask


class Problem(NamedTuple):
    costs: Ints
    weights: Ints
    requests: Rows  # for each customer
    needs: Rows  # each requirement's direct prerequisites
    conflicts: Rows  # what each requirement excludes, listed from both sides
    budget: int


@dataclass(frozen=True, eq=False)
class Release:
    """Every fully served customer and only the requirements that they need, as masks."""

    served: Mask
    built: Mask
    value: int
    cost: int


@dataclass(frozen=True, eq=False)
class Subproblem:
    """What is left to decide once some requirements are built and some customers are ruled out."""

    problem: Problem
    customers: Ints  # their ids in the parent
    settled: Mask  # the parent's customers that the built requirements already serve
    settled_value: int

    def lift(self, served: Mask) -> Mask:
        lifted = self.settled.copy()
        lifted[self.customers[served]] = True
        return lifted


def entries_of(problem: Problem) -> int:
    """The problem's size, as one scan over all of it meets it."""
    relations = (
        len(problem.requests.items) + len(problem.needs.items) + len(problem.conflicts.items)
    )
    return len(problem.costs) + len(problem.weights) + relations


def unit_of(amounts: Ints) -> int:
    return int(np.gcd.reduce(amounts)) or 1


def problem_from(instance: Instance, budget: int) -> Problem:
    """Costs and weights are counted in their largest common unit, so that their scale changes no run."""
    charge(Step.SETUP, instance.n + instance.k + len(instance.requests) + len(instance.exclusions))
    customer, wanted = instance.requests.T
    before, after = instance.prerequisites.T
    one, other = np.concatenate([instance.exclusions, instance.exclusions[:, ::-1]]).T
    return Problem(
        instance.costs // unit_of(instance.costs),
        instance.weights // unit_of(instance.weights),
        rows_from_pairs(customer, wanted, instance.m),
        rows_from_pairs(after, before, instance.n),
        rows_from_pairs(one, other, instance.n),
        min(budget, instance.total_cost) // unit_of(instance.costs),
    )


def needed_by(problem: Problem, served: Mask) -> Mask:
    charge(Step.SCAN, entries_of(problem))
    return reach(problem.needs, union(problem.requests, served, len(problem.costs)))


def served_by(problem: Problem, built: Mask) -> Mask:
    charge(Step.SCAN, entries_of(problem))
    return within(problem.requests, built)


def release_for(problem: Problem, served: Mask) -> Release:
    """The release that serves these customers, whether or not it is feasible."""
    return release_building(problem, needed_by(problem, served))


def release_building(problem: Problem, built: Mask) -> Release:
    """The release that builds these requirements, which must be just what some customers need."""
    served = served_by(problem, built)
    return Release(served, built, int(problem.weights @ served), int(problem.costs @ built))


def nobody(problem: Problem) -> Mask:
    return np.zeros(len(problem.weights), dtype=np.bool_)


def is_feasible(problem: Problem, built: Mask) -> bool:
    return int(problem.costs @ built) <= problem.budget and not np.any(
        built & excluded_by(problem, built)
    )


def excluded_by(problem: Problem, built: Mask) -> Mask:
    return union(problem.conflicts, built, len(built))


def servable_without(problem: Problem, banned: Mask) -> Mask:
    """The customers that need no banned requirement, directly or as a prerequisite."""
    if banned.any():
        charge(Step.SCAN, entries_of(problem))
        banned = reach(transpose(problem.needs, len(banned)), banned)
    return served_by(problem, ~banned)


def without_exclusions(problem: Problem) -> Problem:
    no_conflicts = Rows(np.zeros_like(problem.conflicts.starts), problem.conflicts.items[:0])
    return problem._replace(conflicts=no_conflicts)


def affordable(problem: Problem) -> Mask:
    """A superset of the customers that any feasible release serves."""
    return row_sums(problem.requests, problem.costs) <= problem.budget


def restrict(problem: Problem, built: Mask, candidates: Mask) -> Subproblem:
    """Choose among the candidate customers, given `built`, which must hold its own prerequisites."""
    charge(Step.RESTRICT, entries_of(problem))
    settled = served_by(problem, built)
    customers = candidates & ~settled
    if len(problem.conflicts.items):
        customers &= servable_without(problem, excluded_by(problem, built))
    requirements = needed_by(problem, customers) & ~built
    smaller = Problem(
        problem.costs[requirements],
        problem.weights[customers],
        submatrix(problem.requests, customers, requirements),
        submatrix(problem.needs, requirements, requirements),
        submatrix(problem.conflicts, requirements, requirements),
        problem.budget - int(problem.costs @ built),
    )
    return Subproblem(smaller, np.flatnonzero(customers), settled, int(problem.weights @ settled))
