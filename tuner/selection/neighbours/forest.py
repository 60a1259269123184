"""Regression trees as plain data, so that a query need not wait for scikit-learn."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from tuner.selection.scenario import Floats

Indices = NDArray[np.intp]
LEAF = -1


@dataclass(frozen=True, eq=False)
class Forest:
    """The nodes of all the trees, depth first, so that a left child follows its parent."""

    roots: Indices
    columns: Indices  # the input that each node splits on, or LEAF
    thresholds: Floats  # a point goes left up to this
    right_offsets: Indices  # how far on the right child stands

    def leaves(self, points: Floats) -> Indices:
        """Each point's leaf in each tree."""
        nodes = np.tile(self.roots, (len(points), 1))

        while (is_inner := self.columns[nodes] != LEAF).any():
            values = np.take_along_axis(points, self.columns[nodes], axis=1)
            steps = np.where(values <= self.thresholds[nodes], 1, self.right_offsets[nodes])
            nodes += steps * is_inner

        return nodes

    def as_json(self) -> dict[str, list[Any]]:
        return {name: array.tolist() for name, array in vars(self).items()}

    @classmethod
    def from_json(cls, stored: dict[str, list[Any]], input_count: int) -> Self:
        """Raise a ValueError unless every path ends in a leaf."""
        roots = np.array(stored["roots"], dtype=np.intp)
        columns = np.array(stored["columns"], dtype=np.intp)
        thresholds = np.array(stored["thresholds"], dtype=float)
        offsets = np.array(stored["right_offsets"], dtype=np.intp)

        count = len(columns)
        if not columns.shape == thresholds.shape == offsets.shape == (count,):
            raise ValueError("its trees are incomplete")

        is_inner = columns != LEAF
        named = np.concatenate([roots, (np.arange(count) + offsets)[is_inner]])
        are_known = (named >= 0).all() and (named < count).all() and len(roots) > 0
        are_inputs = (columns >= LEAF).all() and (columns < input_count).all()
        if not (are_known and are_inputs and (offsets[is_inner] > 1).all()):
            raise ValueError("its trees are malformed")

        return cls(roots, columns, thresholds, offsets)
