"""Sparse rows of ids, and the compiled walks over them."""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from instances.model import Ints, Mask


class Rows(NamedTuple):
    """Row r holds items[starts[r]:starts[r + 1]]."""

    starts: Ints
    items: NDArray[np.int32]


def rows_from_pairs(owners: Ints, items: Ints, count: int) -> Rows:
    starts = np.concatenate([[0], np.cumsum(np.bincount(owners, minlength=count))])
    return Rows(starts, items[np.argsort(owners, kind="stable")].astype(np.int32))


def pairs_of(rows: Rows) -> tuple[Ints, Ints]:
    return np.repeat(np.arange(len(rows.starts) - 1), np.diff(rows.starts)), rows.items.astype(
        np.int64
    )


@njit(cache=True, nogil=True)
def transpose(rows: Rows, width: int) -> Rows:
    starts = np.zeros(width + 1, np.int64)
    for item in rows.items:
        starts[item + 1] += 1
    starts = np.cumsum(starts)
    cursor = starts.copy()
    items = np.empty_like(rows.items)
    for row in range(len(rows.starts) - 1):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            items[cursor[rows.items[at]]] = row
            cursor[rows.items[at]] += 1
    return Rows(starts, items)


@njit(cache=True, nogil=True)
def submatrix(rows: Rows, kept_rows: Mask, kept_items: Mask) -> Rows:
    """The kept rows with their kept items, both renumbered from 0."""
    renumbered = np.cumsum(kept_items) - 1
    starts = np.zeros(kept_rows.sum() + 1, np.int64)
    items = np.empty_like(rows.items)
    size = 0
    for new_row, row in enumerate(np.flatnonzero(kept_rows)):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            if kept_items[rows.items[at]]:
                items[size] = renumbered[rows.items[at]]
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
    sums = np.zeros(len(rows.starts) - 1, np.int64)
    for row in range(len(sums)):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            sums[row] += amounts[rows.items[at]]
    return sums


@njit(cache=True, nogil=True)
def reach(arcs: Rows, seeds: Mask) -> Mask:
    """The seeds and every node that a path leads to from them. No recursion: chains can be very deep."""
    reached = seeds.copy()
    stack = np.empty(len(seeds) + 1, np.int32)
    for seed in np.flatnonzero(seeds):
        stack[0], size = seed, 1
        while size:
            size -= 1
            node = stack[size]
            for at in range(arcs.starts[node], arcs.starts[node + 1]):
                if not reached[arcs.items[at]]:
                    reached[arcs.items[at]] = True
                    stack[size] = arcs.items[at]
                    size += 1
    return reached
