"""Instances that several of the solvers' tests share."""

import numpy as np

from instances import Instance

# Requirement 0 is a prerequisite of 1, and nobody asks for 3.
SMALL = Instance.from_lists(
    costs=[2, 3, 4, 1], weights=[6, 5, 1], requests=[[1], [2], [0]], prerequisites=[(0, 1)]
)


def with_exclusions(plain, count, seed):
    """The same instance, with so many random pairs that exclude each other."""
    pairs = np.random.default_rng(seed).integers(0, plain.n, (count, 2))
    return Instance(plain.costs, plain.weights, plain.requests, plain.prerequisites, pairs)


def chain(length, weights, requests):
    """Requirements that cost 1, each a prerequisite of the next."""
    links = [(requirement, requirement + 1) for requirement in range(length - 1)]
    return Instance.from_lists([1] * length, weights, requests, links)
