"""A sub-instance no larger than the MIP can solve in time, after Adapt-CMSA (Akbay, López Serrano and Blum)."""

import sys

import numpy as np
from numba import njit

from cmsa.limits.work import Step, charge
from cmsa.mip.formulation import solve_mip
from cmsa.model.problem import Problem, Release, entries_of, needed_by, release_for, restrict
from cmsa.model.rows import Rows, transpose
from cmsa.run import Run
from instances.model import Ints, Mask

_SMALLEST = 20
_GROWTH, _SHRINKAGE = 1.3, 0.7
_COUNTED_NODES = 30


class SizeControl:
    def __init__(self, run: Run, solver: str, size: int, largest: int = sys.maxsize) -> None:
        self._run, self._solver, self._largest = run, solver, largest
        self.size = size

    def improve(self, start: Release, free: Mask, limit: float) -> tuple[Release, Mask]:
        """Let the MIP decide as many of the free customers as it can manage; the others stay as in `start`.

        Returns a release at least as good as `start`, and the free customers that had no turn.
        """
        run, problem = self._run, self._run.problem
        part = free if free.sum() <= self.size else self._connected_part(start, free)
        sub = restrict(problem, needed_by(problem, start.served & ~part), part)
        hint = release_for(sub.problem, start.served[sub.customers])
        effort = (
            run.effort(run.remaining, _COUNTED_NODES) if run.ignores_clock else run.effort(limit)
        )
        began = run.elapsed
        result = solve_mip(sub.problem, self._solver, effort, run.rng, hint)
        if not result.is_optimal:
            self.shrink(int(part.sum()))
        elif part is not free and (run.ignores_clock or run.elapsed - began < limit / 2):
            self.size = min(self._largest, int(self.size * _GROWTH) + 1)
        found = (
            start
            if result.release is None
            else release_for(problem, sub.lift(result.release.served))
        )
        return (found if found.value >= start.value else start), free & ~part

    def shrink(self, too_many: int) -> None:
        self.size = max(_SMALLEST, int(min(self.size, too_many) * _SHRINKAGE))

    def _connected_part(self, start: Release, free: Mask) -> Mask:
        problem = self._run.problem
        sub = restrict(problem, needed_by(problem, start.served & ~free), free)
        n = len(sub.problem.costs)
        users, dependents = transpose(sub.problem.requests, n), transpose(sub.problem.needs, n)
        order = self._run.rng.permutation(len(sub.customers))
        charge(Step.RESTRICT, entries_of(sub.problem))
        part = np.zeros_like(free)
        part[sub.customers[_grow_regions(sub.problem, users, dependents, order, self.size)]] = True
        return part


@njit(cache=True, nogil=True)
def _grow_regions(problem: Problem, users: Rows, dependents: Rows, seeds: Ints, size: int) -> Mask:
    """Breadth first from each seed in turn, since customers that share requirements must move together."""
    m = len(problem.weights)
    seen = np.zeros(m + len(problem.costs), np.bool_)
    queue = np.empty(len(seen), np.int64)
    taken = np.zeros(m, np.bool_)
    head = tail = 0
    for seed in seeds:
        if not seen[seed]:
            seen[seed], queue[tail] = True, seed
            tail += 1
        while head < tail and size > 0:
            node = queue[head]
            head += 1
            if node < m:
                taken[node] = True
                size -= 1
                tail = _enqueue(problem.requests, node, m, seen, queue, tail)
            else:
                tail = _enqueue(users, node - m, 0, seen, queue, tail)
                tail = _enqueue(problem.needs, node - m, m, seen, queue, tail)
                tail = _enqueue(dependents, node - m, m, seen, queue, tail)
    return taken


@njit(cache=True, nogil=True)
def _enqueue(rows: Rows, row: int, shift: int, seen: Mask, queue: Ints, tail: int) -> int:
    for at in range(rows.starts[row], rows.starts[row + 1]):
        node = rows.items[at] + shift
        if not seen[node]:
            seen[node], queue[tail] = True, node
            tail += 1
    return tail
