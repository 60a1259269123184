"""Sparse rows of ids, and the compiled walks over them.

The kernels loop over positions, named `at`, because Numba counts a reference for each slice.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from instances.model import Ints, Mask

Floats = NDArray[np.float64]


class Rows(NamedTuple):
    """Compressed sparse rows (CSR) with no values: row r holds items[starts[r]:starts[r + 1]]."""

    starts: Ints
    items: NDArray[np.int32]


def rows_from_pairs(owners: Ints, items: Ints, row_count: int) -> Rows:
    """Row `owners[i]` gets `items[i]`. Within a row, the items keep their order."""
    sizes = np.bincount(owners, minlength=row_count)
    starts = np.concatenate([[0], np.cumsum(sizes)])

    by_owner = np.argsort(owners, kind="stable")
    return Rows(starts, items[by_owner].astype(np.int32))


def pairs_of(rows: Rows) -> tuple[Ints, Ints]:
    """The owners and the items: the inverse of `rows_from_pairs`."""
    sizes = np.diff(rows.starts)
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, rows.items.astype(np.int64)


@njit(cache=True, nogil=True)
def transpose(rows: Rows, width: int) -> Rows:
    """For each of `width` items, the rows that hold it. A counting sort."""
    sizes = np.zeros(width + 1, np.int64)
    for item in rows.items:
        sizes[item + 1] += 1

    starts = np.cumsum(sizes)
    next_free = starts.copy()
    holders = np.empty_like(rows.items)

    for row in range(len(rows.starts) - 1):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            item = rows.items[at]
            holders[next_free[item]] = row
            next_free[item] += 1

    return Rows(starts, holders)


@njit(cache=True, nogil=True)
def submatrix(rows: Rows, kept_rows: Mask, kept_items: Mask) -> Rows:
    """The kept rows with their kept items, both renumbered from 0."""
    new_ids = np.cumsum(kept_items) - 1
    starts = np.zeros(kept_rows.sum() + 1, np.int64)
    items = np.empty_like(rows.items)
    size = 0

    for new_row, row in enumerate(np.flatnonzero(kept_rows)):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            item = rows.items[at]
            if kept_items[item]:
                items[size] = new_ids[item]
                size += 1

        starts[new_row + 1] = size

    return Rows(starts, items[:size].copy())


@njit(cache=True, nogil=True)
def union(rows: Rows, chosen: Mask, width: int) -> Mask:
    """The items that any chosen row holds."""
    held = np.zeros(width, np.bool_)
    for row in np.flatnonzero(chosen):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            held[rows.items[at]] = True

    return held


@njit(cache=True, nogil=True)
def within(rows: Rows, allowed: Mask) -> Mask:
    """The rows whose items are all allowed."""
    inside = np.ones(len(rows.starts) - 1, np.bool_)
    for row in range(len(inside)):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            inside[row] &= allowed[rows.items[at]]

    return inside


@njit(cache=True, nogil=True)
def row_sums(rows: Rows, amounts: Ints) -> Ints:
    """For each row, the sum of its items' amounts."""
    sums = np.zeros(len(rows.starts) - 1, np.int64)
    for row in range(len(sums)):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            sums[row] += amounts[rows.items[at]]

    return sums


@njit(cache=True, nogil=True)
def reach(arcs: Rows, seeds: Mask) -> Mask:
    """The seeds, and every node that a path leads to from them.

    The search is depth first with a stack of its own, since chains can be too deep for recursion.
    """
    reached = seeds.copy()
    stack = np.empty(len(seeds) + 1, np.int32)

    for seed in np.flatnonzero(seeds):
        stack[0] = seed
        size = 1

        while size:
            size -= 1
            node = stack[size]

            for at in range(arcs.starts[node], arcs.starts[node + 1]):
                successor = arcs.items[at]
                if not reached[successor]:
                    reached[successor] = True
                    stack[size] = successor
                    size += 1

    return reached
