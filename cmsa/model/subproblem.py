"""The smaller problem that is left once some variables are fixed."""

from dataclasses import dataclass

import numpy as np

from cmsa.limits.work import Step, charge
from cmsa.model.problem import (
    Problem,
    Release,
    entries_of,
    excluded_by,
    needed_by,
    release_for,
    servable_without,
    served_by,
)
from cmsa.model.rows import submatrix
from instances.model import Ints, Mask


@dataclass(frozen=True, eq=False)
class Subproblem:
    """What is left to decide once some requirements are built and some customers are ruled out.

    Attributes:
        problem: The undecided customers and what they still need, renumbered from 0.
        customers: Their ids in the parent, which is the problem that they were taken from.
        settled: The parent's customers that the built requirements already serve.
        settled_value: Their weight.
    """

    problem: Problem
    customers: Ints
    settled: Mask
    settled_value: int

    def lift(self, served: Mask) -> Mask:
        """These customers of the sub-problem and the settled ones, as a mask of the parent's."""
        lifted = self.settled.copy()
        lifted[self.customers[served]] = True
        return lifted

    def project(self, release: Release) -> Release:
        """The part of a parent's release that lies in the sub-problem."""
        return release_for(self.problem, release.served[self.customers])


def restrict(problem: Problem, built: Mask, candidates: Mask) -> Subproblem:
    """Choose among the candidate customers, given `built`, which must hold its prerequisites."""
    charge(Step.RESTRICT, entries_of(problem))
    settled = served_by(problem, built)

    customers = candidates & ~settled
    if problem.has_exclusions:
        customers &= servable_without(problem, excluded_by(problem, built))

    requirements = needed_by(problem, customers) & ~built
    smaller = Problem(
        costs=problem.costs[requirements],
        weights=problem.weights[customers],
        requests=submatrix(problem.requests, customers, requirements),
        needs=submatrix(problem.needs, requirements, requirements),
        conflicts=submatrix(problem.conflicts, requirements, requirements),
        budget=problem.budget - problem.cost_of(built),
    )

    return Subproblem(
        problem=smaller,
        customers=np.flatnonzero(customers),
        settled=settled,
        settled_value=problem.value_of(settled),
    )


def neighbourhood(problem: Problem, release: Release, free: Mask) -> Subproblem:
    """Choose among the free customers, while the others stay as they are in the release."""
    kept = release.served & ~free
    return restrict(problem, needed_by(problem, kept), free)
