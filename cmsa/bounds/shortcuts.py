"""Implied prerequisite pairs that shorten long chains.

Push–relabel can take time quadratic in the length of a path. An implied pair changes no closure,
and so no cut.
"""

import numpy as np
from numba import njit

from cmsa.model.rows import Rows, pairs_of, transpose
from instances.model import Ints

_DOUBLINGS = 5  # shortcuts skip 32 steps, then 32², and so on


def pairs_with_shortcuts(needs: Rows) -> tuple[Ints, Ints]:
    """Dependents and their prerequisites: the direct pairs, and shortcuts along long chains."""
    count = len(needs.starts) - 1
    dependents, prerequisites = pairs_of(needs)

    # Pointer doubling, where the id `count` stands for the end of every chain.
    ancestors = _deepest_prerequisites(needs, transpose(needs, count))
    for doubling in range(1, count.bit_length()):
        ancestors = ancestors[ancestors]
        deep = np.flatnonzero(ancestors < count)
        if len(deep) == 0:
            break

        if doubling % _DOUBLINGS == 0:
            dependents = np.concatenate([dependents, deep])
            prerequisites = np.concatenate([prerequisites, ancestors[deep]])

    return dependents, prerequisites


@njit(cache=True, nogil=True)
def _deepest_prerequisites(needs: Rows, dependents: Rows) -> Ints:
    """For each requirement, the next on its longest chain of prerequisites.

    In Kahn's breadth-first order, that is the one that is met last. On a cycle, any will do.
    """
    count = len(needs.starts) - 1
    deepest = np.empty(count + 1, np.int64)
    waiting = np.empty(count, np.int64)  # the prerequisites that have yet to be met
    queue = np.empty(count, np.int64)

    deepest[count] = count
    size = 0
    for node in range(count):
        waiting[node] = needs.starts[node + 1] - needs.starts[node]
        if waiting[node]:
            deepest[node] = needs.items[needs.starts[node]]
        else:
            deepest[node] = count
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
