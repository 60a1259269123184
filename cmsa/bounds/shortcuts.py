"""Implied prerequisite pairs that shorten long chains.

Push–relabel can take time quadratic in the length of a path. An implied pair changes no closure, and so no cut.
"""

import numpy as np
from numba import njit

from cmsa.model.rows import Rows, pairs_of, transpose
from instances.model import Ints

_DOUBLINGS = 5  # shortcuts skip 32 steps, then 32², and so on


def pairs_with_shortcuts(needs: Rows) -> tuple[Ints, Ints]:
    """Each dependent with its prerequisite: the direct pairs, and shortcuts along the longest chains."""
    n = len(needs.starts) - 1
    dependent, prerequisite = pairs_of(needs)

    # Pointer doubling, where the id n stands for the end of every chain.
    ancestors = _deepest_prerequisites(needs, transpose(needs, n))
    for doubling in range(1, n.bit_length()):
        ancestors = ancestors[ancestors]
        deep = np.flatnonzero(ancestors < n)
        if not len(deep):
            break

        if doubling % _DOUBLINGS == 0:
            dependent = np.concatenate([dependent, deep])
            prerequisite = np.concatenate([prerequisite, ancestors[deep]])

    return dependent, prerequisite


@njit(cache=True, nogil=True)
def _deepest_prerequisites(needs: Rows, dependents: Rows) -> Ints:
    """In Kahn's breadth-first order, a requirement's deepest prerequisite is met last. On a cycle, any will do."""
    n = len(needs.starts) - 1
    deepest = np.empty(n + 1, np.int64)
    waiting = np.empty(n, np.int64)
    queue = np.empty(n, np.int64)

    deepest[n] = n
    size = 0
    for node in range(n):
        waiting[node] = needs.starts[node + 1] - needs.starts[node]
        if waiting[node]:
            deepest[node] = needs.items[needs.starts[node]]
        else:
            deepest[node] = n
            queue[size] = node
            size += 1

    visited = 0
    while visited < size:
        node = queue[visited]
        visited += 1
        for at in range(dependents.starts[node], dependents.starts[node + 1]):
            dependent = dependents.items[at]
            waiting[dependent] -= 1
            if not waiting[dependent]:
                deepest[dependent] = node
                queue[size] = dependent
                size += 1

    return deepest
