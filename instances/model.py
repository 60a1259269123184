"""An immutable instance of the Next Release Problem."""

import hashlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from instances.files.argument_types import checked_type, checks_types
from instances.files.errors import Argument, InputError, check_count
from instances.labels import Labels
from instances.limits import MAX_COUNT, MAX_REQUESTS, MAX_TOTAL
from instances.ratios import check_ratio, share_of

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

_NO_LABELS = Labels()


def no_pairs() -> Ints:
    return np.empty((0, 2), np.int64)


def request_pairs(requests: Iterable[Iterable[int]]) -> Ints:
    """Rows of (customer, requirement), from each customer's requirements."""
    pairs = []
    for customer, requirements in enumerate(requests):
        for requirement in requirements:
            pairs.append((customer, requirement))

    return np.array(pairs)


@dataclass(frozen=True, eq=False)
class Instance:
    """Requirements, customers and their relations, in read-only arrays with ids from 0.

    A release builds requirements within a budget. Its value is the weight of the customers who
    get all that they request. Pairs are sorted, and repeated ones are dropped.

    Attributes:
        costs: Each requirement's cost, in whole units.
        weights: Each customer's value, in whole units.
        requests: Rows of (customer, requirement).
        prerequisites: Rows of (prerequisite, dependent). A cycle means all or none.
        exclusions: Rows of two requirements that are never both built.
        budget: The file's own budget in whole units, if it has one.
        name: What messages call the instance.
        labels: The file's own ids and units.

    Raises:
        InputError: If an amount is negative or not whole, an id is out of range, or the instance
            is past a limit of size.

    Example:
        >>> from instances import Instance
        >>> instance = Instance.from_lists(costs=[3, 4, 5], weights=[10, 7], requests=[[0, 2], [1]])
        >>> instance
        Instance(name='instance', n=3, m=2, k=0)
        >>> instance.total_cost
        12
    """

    costs: Ints
    weights: Ints
    requests: Ints
    prerequisites: Ints
    exclusions: Ints = field(default_factory=no_pairs)
    budget: int | None = None
    name: str = "instance"
    labels: Labels = _NO_LABELS

    def __post_init__(self) -> None:
        checked_type("budget", self.budget, float | None)
        checked_type("labels", self.labels, Labels)

        self._freeze("costs", self._checked_amounts("costs", self.costs))
        self._freeze("weights", self._checked_amounts("weights", self.weights))
        self._freeze("requests", self._checked_pairs("requests", self.requests, self.m))

        pairs = self._checked_pairs("prerequisites", self.prerequisites, self.n)
        needs_itself = pairs[:, 0] == pairs[:, 1]
        self._freeze("prerequisites", pairs[~needs_itself])

        self._freeze("exclusions", self._checked_pairs("exclusions", self.exclusions, self.n))

    def __repr__(self) -> str:
        shown = f"name={self.name!r}, n={self.n}, m={self.m}, k={self.k}"
        if self.budget is not None:
            shown += f", budget={self.budget}"

        return f"{type(self).__name__}({shown})"

    @classmethod
    @checks_types()
    def from_lists(
        cls,
        costs: Sequence[int],
        weights: Sequence[int],
        requests: Sequence[Iterable[int]],
        prerequisites: Sequence[tuple[int, int]] = (),
        exclusions: Sequence[tuple[int, int]] = (),
    ) -> Self:
        """Build an instance from plain lists, with ids from 0.

        Args:
            costs: Each requirement's cost, a whole number.
            weights: Each customer's value, a whole number.
            requests: For each customer, the requirements that they request.
            prerequisites: Pairs of (prerequisite, dependent).
            exclusions: Pairs of requirements that are never both built.

        Returns:
            An instance without a budget of its own.

        Raises:
            InputError: If `weights` and `requests` differ in length, or an amount or id is bad.

        Example:
            >>> from instances import Instance
            >>> instance = Instance.from_lists([3, 4, 5], [10, 7], [[2, 0], [1]], [(0, 1)])
            >>> instance.requests.tolist()
            [[0, 0], [0, 2], [1, 1]]
        """
        if len(requests) != len(weights):
            raise InputError(
                f"instance: {len(weights)} weights but {len(requests)} lists of requests"
            )

        return cls(
            costs=np.array(costs),
            weights=np.array(weights),
            requests=request_pairs(requests),
            prerequisites=_as_numbers("prerequisites", prerequisites),
            exclusions=_as_numbers("exclusions", exclusions),
        )

    @property
    def n(self) -> int:
        """The number of requirements."""
        return len(self.costs)

    @property
    def m(self) -> int:
        """The number of customers."""
        return len(self.weights)

    @property
    def k(self) -> int:
        """The number of prerequisite pairs."""
        return len(self.prerequisites)

    @property
    def total_cost(self) -> int:
        """The cost of building every requirement, in whole units."""
        return int(self.costs.sum())

    @cached_property
    def fingerprint(self) -> str:
        """A SHA-256 hash of the problem itself, without its budget.

        It is equal for copies that differ in name, layout or encoding.

        Example:
            >>> from instances import generate
            >>> generate("a50-40-10").fingerprint == generate("b50-40-10:1").fingerprint
            True
        """
        digest = hashlib.sha256()
        for array in (self.costs, self.weights, self.requests, self.prerequisites, self.exclusions):
            digest.update(len(array).to_bytes(8, "little"))
            digest.update(array.astype("<i8").tobytes())

        return digest.hexdigest()

    @checks_types()
    def budget_for(self, ratio: float | None = None, budget: float | None = None) -> int:
        """Turn a ratio or an amount into a budget. With neither, take the file's own.

        Args:
            ratio: A share of the total cost, from 0 to 1. The result is rounded half up.
            budget: An amount in the file's unit. The result is rounded down.

        Returns:
            The budget in the whole units of `costs`.

        Raises:
            InputError: If both are given, one is out of range, or neither is given and the
                instance has no budget of its own.

        Example:
            >>> from instances import Instance
            >>> instance = Instance.from_lists([2, 3], [1], [[0]])
            >>> instance.budget_for(ratio=0.7), instance.budget_for(budget=3.5)
            (4, 3)
        """
        if ratio is not None and budget is not None:
            raise InputError(f"{self.name}: give a ratio or a budget, not both")

        if ratio is not None:
            check_ratio(self.name, ratio)
            return share_of(self.total_cost, ratio)

        if budget is not None:
            return self._in_whole_units(budget)

        if self.budget is None:
            raise InputError(f"{self.name}: has no budget of its own; give a ratio or a budget")

        return self.budget

    def _in_whole_units(self, budget: float) -> int:
        if not 0 <= budget <= MAX_TOTAL:
            raise InputError(
                f"{self.name}: the budget must be between 0 and {MAX_TOTAL:,}, not {budget}"
            )

        as_written = Fraction(str(budget))
        return math.floor(as_written * self.labels.cost_scale)

    def _freeze(self, attribute: str, array: Ints) -> None:
        array.setflags(write=False)
        object.__setattr__(self, attribute, array)

    def _checked_amounts(self, what: str, values: ArrayLike) -> Ints:
        amounts = _as_numbers(what, values)
        check_count(self.name, what, amounts.size, MAX_COUNT)

        if amounts.sum(dtype=float) > MAX_TOTAL:
            raise InputError(
                f"{self.name}: the {what} add up to more than {MAX_TOTAL:,} of their smallest "
                "unit, too large to solve exactly; use a coarser unit"
            )

        if amounts.ndim != 1 or np.any(amounts < 0) or np.any(amounts % 1 != 0):
            raise InputError(
                f"{self.name}: the {what} must be a list of whole numbers, none negative"
            )

        return amounts.astype(np.int64)

    def _checked_pairs(self, what: str, values: ArrayLike, first_count: int) -> Ints:
        """Rows of an id below `first_count` and a requirement, sorted and without repeats."""
        ids = _as_numbers(what, values)
        if ids.size % 2:
            raise InputError(Argument(what), " must be a list of pairs")

        if ids.dtype.kind == "f" and not (np.abs(ids) <= MAX_COUNT).all():  # NaN too
            raise InputError(f"{self.name}: an id in the {what} is out of range")

        pairs = ids.astype(np.int64, copy=False).reshape(-1, 2)
        limit = MAX_REQUESTS if what == "requests" else MAX_COUNT
        check_count(self.name, what, len(pairs), limit)

        if not _are_in_range(pairs, first_count, self.n):
            raise InputError(f"{self.name}: an id in the {what} is out of range")

        return _distinct_pairs(pairs, self.n)


def _as_numbers(name: str, values: ArrayLike) -> NDArray[Any]:
    try:
        array = np.asarray(values)
        is_numeric = array.dtype.kind in "biuf"
        if array.ndim:
            return array if is_numeric else array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass

    raise InputError(Argument(name), " must be a list of numbers, or of rows of one length")


def _are_in_range(pairs: Ints, first_count: int, second_count: int) -> bool:
    if len(pairs) == 0:
        return True

    firsts, seconds = pairs.T
    return pairs.min() >= 0 and firsts.max() < first_count and seconds.max() < second_count


def _distinct_pairs(pairs: Ints, second_count: int) -> Ints:
    # One key a row, first × second_count + second, sorts much faster than the rows themselves.
    firsts, seconds = pairs.T
    keys = np.sort(firsts * second_count + seconds)

    is_new = np.diff(keys, prepend=-1) != 0
    columns = np.divmod(keys[is_new], max(second_count, 1))
    return np.column_stack(columns)
