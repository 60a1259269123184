"""An immutable instance of the Next Release Problem."""

import hashlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from instances.files.errors import InputError, check_count
from instances.limits import MAX_COUNT, MAX_REQUESTS, MAX_TOTAL

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Labels:
    """The file's own ids and units. Inside an instance, ids count from 0 and amounts are whole numbers."""

    requirement_ids: tuple[str, ...] | None = None
    customer_ids: tuple[str, ...] | None = None
    titles: tuple[str, ...] | None = None
    build_ranks: tuple[int, ...] | None = (
        None  # each requirement's place in an order with prerequisites first
    )
    cost_scale: int = 1
    value_scale: int = 1

    def requirements(self, indices: Ints) -> list[int] | list[str]:
        return _ids(self.requirement_ids, self.in_build_order(indices))

    def in_build_order(self, indices: Ints) -> Ints:
        return (
            indices
            if self.build_ranks is None
            else indices[np.argsort(np.array(self.build_ranks)[indices])]
        )

    def customers(self, indices: Ints) -> list[int] | list[str]:
        return _ids(self.customer_ids, indices)

    def cost(self, amount: int) -> float:
        return _unscaled(amount, self.cost_scale)

    def value(self, amount: int) -> float:
        return _unscaled(amount, self.value_scale)


def _ids(names: tuple[str, ...] | None, indices: Ints) -> list[int] | list[str]:
    return (indices + 1).tolist() if names is None else [names[index] for index in indices]


def _unscaled(amount: int, scale: int) -> float:
    return amount // scale if amount % scale == 0 else amount / scale


@dataclass(frozen=True, eq=False)
class Instance:
    """Requirements, customers and their relations, with ids from 0. Repeated pairs are dropped."""

    costs: Ints
    weights: Ints
    requests: Ints  # rows of (customer, requirement), sorted
    prerequisites: Ints  # rows of (prerequisite, dependent), sorted; a cycle means all or none
    exclusions: Ints = field(
        default_factory=lambda: np.empty((0, 2), np.int64)
    )  # rows of never both
    budget: int | None = None  # the file's own, if it has one
    name: str = "instance"
    labels: Labels = Labels()

    def __post_init__(self) -> None:
        self._freeze("costs", self._amounts("costs", self.costs))
        self._freeze("weights", self._amounts("weights", self.weights))
        self._freeze("requests", self._pairs("requests", self.requests, self.m))
        pairs = self._pairs("prerequisites", self.prerequisites, self.n)
        self._freeze("prerequisites", pairs[pairs[:, 0] != pairs[:, 1]])
        self._freeze("exclusions", self._pairs("exclusions", self.exclusions, self.n))

    @classmethod
    def from_lists(
        cls,
        costs: Sequence[int],
        weights: Sequence[int],
        requests: Sequence[Iterable[int]],
        prerequisites: Sequence[tuple[int, int]] = (),
        exclusions: Sequence[tuple[int, int]] = (),
    ) -> Self:
        """An instance from plain lists, with one list of requirements for each customer."""
        if len(requests) != len(weights):
            raise InputError(
                f"instance: {len(weights)} weights but {len(requests)} lists of requests"
            )
        pairs = [(customer, wanted) for customer, row in enumerate(requests) for wanted in row]
        return cls(
            np.array(costs),
            np.array(weights),
            np.array(pairs),
            np.array(prerequisites),
            np.array(exclusions),
        )

    @property
    def n(self) -> int:
        return len(self.costs)

    @property
    def m(self) -> int:
        return len(self.weights)

    @property
    def k(self) -> int:
        return len(self.prerequisites)

    @property
    def total_cost(self) -> int:
        return int(self.costs.sum())

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the problem itself: equal for copies that differ in name, layout or encoding."""
        digest = hashlib.sha256()
        for array in (self.costs, self.weights, self.requests, self.prerequisites, self.exclusions):
            digest.update(len(array).to_bytes(8, "little") + array.astype("<i8").tobytes())
        return digest.hexdigest()

    def budget_for(self, ratio: float | None = None, budget: float | None = None) -> int:
        """The budget in whole units: a ratio of the total cost rounded half up, an amount, or the file's own."""
        if ratio is not None and budget is not None:
            raise InputError(f"{self.name}: give a ratio or a budget, not both")
        if ratio is not None:
            check_ratio(self.name, ratio)
            return share_of(self.total_cost, ratio)
        if budget is not None:
            if not 0 <= budget <= MAX_TOTAL:
                raise InputError(
                    f"{self.name}: the budget must be between 0 and {MAX_TOTAL:,}, not {budget}"
                )
            return math.floor(Fraction(str(budget)) * self.labels.cost_scale)
        if self.budget is None:
            raise InputError(f"{self.name}: has no budget of its own; give a ratio or a budget")
        return self.budget

    def _freeze(self, name: str, array: Ints) -> None:
        array.setflags(write=False)
        object.__setattr__(self, name, array)

    def _amounts(self, what: str, values: ArrayLike) -> Ints:
        array = np.asarray(values)
        check_count(self.name, what, array.size, MAX_COUNT)
        if array.sum(dtype=float) > MAX_TOTAL:
            raise InputError(
                f"{self.name}: the {what} add up to more than {MAX_TOTAL:,} of their smallest unit, "
                "too large to solve exactly; use a coarser unit"
            )
        if array.ndim != 1 or np.any(array < 0) or np.any(array % 1 != 0):
            raise InputError(
                f"{self.name}: the {what} must be a list of whole numbers, none negative"
            )
        return array.astype(np.int64)

    def _pairs(self, what: str, values: ArrayLike, first_count: int) -> Ints:
        pairs = np.asarray(values, dtype=np.int64).reshape(-1, 2)
        check_count(self.name, what, len(pairs), MAX_REQUESTS)
        if len(pairs) and (
            pairs.min() < 0 or pairs[:, 0].max() >= first_count or pairs[:, 1].max() >= self.n
        ):
            raise InputError(f"{self.name}: an id in the {what} is out of range")
        return distinct_pairs(pairs, self.n)


def distinct_pairs(pairs: Ints, width: int) -> Ints:
    """The rows, sorted and without repeats; the second column stays under `width`."""
    keys = np.sort(pairs[:, 0] * width + pairs[:, 1])
    return np.column_stack(np.divmod(keys[np.diff(keys, prepend=-1) != 0], max(width, 1)))


def check_ratio(place: str, ratio: float) -> None:
    if not 0 <= ratio <= 1:
        raise InputError(f"{place}: the budget ratio must be between 0 and 1, not {ratio}")


def share_of(total: int, ratio: float) -> int:
    """Round half up on the ratio as written: in binary, 0.7 × 5 falls just short of 3.5."""
    return math.floor(Fraction(str(ratio)) * total + Fraction(1, 2))
