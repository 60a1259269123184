"""From an instance's indices and whole units back to the ids and amounts of its file."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Labels:
    """The file's own ids and units. Inside an instance, ids count from 0 and amounts are whole.

    Attributes:
        requirement_ids: Each requirement's id; None where the file numbers them from 1.
        customer_ids: Each customer's id, likewise.
        titles: Each requirement's title. Only a backlog has them.
        build_ranks: Each requirement's place in an order with prerequisites first.
        cost_scale: The whole units in one unit of the file's costs.
        value_scale: The whole units in one unit of the file's values.
        finished: The ids of a backlog's finished items, which are no part of the instance.
        abandoned: Those of its abandoned items, likewise.
        ruled_out: Those of its open items that need an abandoned one or are excluded by a
            finished one, likewise.
    """

    requirement_ids: tuple[str, ...] | None = None
    customer_ids: tuple[str, ...] | None = None
    titles: tuple[str, ...] | None = None
    build_ranks: tuple[int, ...] | None = None
    cost_scale: int = 1
    value_scale: int = 1
    finished: tuple[str, ...] = ()
    abandoned: tuple[str, ...] = ()
    ruled_out: tuple[str, ...] = ()

    def requirements(self, indices: NDArray[np.int64]) -> list[int] | list[str]:
        """The file's ids of these requirements, in build order."""
        return _file_ids(self.requirement_ids, self.in_build_order(indices))

    def in_build_order(self, indices: NDArray[np.int64]) -> NDArray[np.int64]:
        """These requirements with prerequisites first, or as given where there are no ranks."""
        if self.build_ranks is None:
            return indices

        ranks = np.array(self.build_ranks)[indices]
        return indices[np.argsort(ranks)]

    def customers(self, indices: NDArray[np.int64]) -> list[int] | list[str]:
        """The file's ids of these customers."""
        return _file_ids(self.customer_ids, indices)

    def cost(self, amount: int) -> float:
        """A cost in the file's unit."""
        return _unscaled(amount, self.cost_scale)

    def value(self, amount: int) -> float:
        """A value in the file's unit."""
        return _unscaled(amount, self.value_scale)


def _file_ids(ids: tuple[str, ...] | None, indices: NDArray[np.int64]) -> list[int] | list[str]:
    if ids is None:
        return (indices + 1).tolist()

    return [ids[index] for index in indices]


def _unscaled(amount: int, scale: int) -> float:
    """A whole amount stays an int, so that it is shown without a decimal point."""
    if amount % scale == 0:
        return amount // scale

    return amount / scale
