"""CMSA for the minimum dominating set: the fewest vertices such that each has one beside it."""

import random
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp

from cmsa import Strategy, run_cmsa

Vertices = NDArray[np.bool_]


class DominatingSet(Strategy):
    """The components are the vertices. Each neighbourhood holds its own vertex too."""

    def __init__(self, neighbourhoods: list[list[int]], seed: int, deadline: float) -> None:
        self.component_count = len(neighbourhoods)
        self.best_size = len(neighbourhoods)

        self._neighbourhoods = neighbourhoods
        self._rng = np.random.default_rng(seed)
        self._deadline = deadline

    def construct(self, count: int) -> Iterator[Vertices]:
        """Visit the vertices in random order, and cover each by the neighbour that covers most."""
        for _ in range(count):
            chosen = np.zeros(self.component_count, dtype=bool)
            uncovered = set(range(self.component_count))

            for vertex in self._rng.permutation(self.component_count):
                if vertex in uncovered:
                    options = self._neighbourhoods[vertex]
                    gains = [len(uncovered.intersection(self._neighbourhoods[v])) for v in options]
                    best = options[np.argmax(gains)]
                    chosen[best] = True
                    uncovered.difference_update(self._neighbourhoods[best])

            self.best_size = min(self.best_size, int(chosen.sum()))
            yield chosen

    def solve(self, pool: Vertices) -> Vertices:
        """Minimise Σ x[v] over the pool, with Σ x[v] ≥ 1 in each neighbourhood."""
        mip = pywraplp.Solver.CreateSolver("SCIP")
        x = {vertex: mip.BoolVar("") for vertex in np.flatnonzero(pool).tolist()}

        for neighbourhood in self._neighbourhoods:
            mip.Add(mip.Sum(x[vertex] for vertex in neighbourhood if vertex in x) >= 1)
        mip.Minimize(mip.Sum(x.values()))

        milliseconds_left = int(1000 * (self._deadline - time.monotonic()))
        mip.SetTimeLimit(max(milliseconds_left, 1))

        chosen = np.zeros_like(pool)
        if mip.Solve() in (mip.OPTIMAL, mip.FEASIBLE):
            chosen[list(x)] = [variable.solution_value() > 0.5 for variable in x.values()]
            self.best_size = min(self.best_size, int(chosen.sum()))

        return chosen


def random_graph(name: str, vertices: int = 400, edges: int = 1600) -> list[list[int]]:
    """Each vertex's neighbourhood. The name is the seed."""
    rng = random.Random(name)
    neighbourhoods = [{vertex} for vertex in range(vertices)]

    for _ in range(edges):
        one, other = rng.sample(range(vertices), 2)
        neighbourhoods[one].add(other)
        neighbourhoods[other].add(one)

    return [sorted(neighbourhood) for neighbourhood in neighbourhoods]


def run(params: dict[str, Any], instance: str, seed: int) -> float:
    """The study's target: the smallest set that CMSA finds in half a second."""
    graph = random_graph(instance)
    deadline = time.monotonic() + 0.5
    strategy = DominatingSet(graph, seed, deadline)

    run_cmsa(strategy, params["n_a"], params["age_max"], lambda: time.monotonic() > deadline)
    return strategy.best_size
