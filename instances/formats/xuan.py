"""The Xuan format: levels of costs, prerequisite pairs, and customers with their requests.

    0.5         perhaps a budget ratio
    1           the number of levels, and for each:
    3             its number of requirements
    3 4 5         their costs
    1           the number of prerequisite pairs, and for each:
    1 2           the prerequisite and the dependent, with ids from 1
    1           the number of customers, and for each:
    10 2 1 3      the weight, the number of requests, and the requests

A line that starts with ^ is a comment.
"""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from instances.files.argument_types import checks_types
from instances.files.errors import InputError, check_count, past_limit
from instances.files.text import write_text
from instances.formats.number_stream import NumberStream
from instances.limits import MAX_COUNT, MAX_REQUESTS
from instances.model import Instance, Ints
from instances.ratios import check_ratio, share_of

_COMMENT = re.compile(r"^[ \t]*\^.*", re.MULTILINE)
_RATIO_LINE = re.compile(r"\s*(?P<ratio>[0-9]*[.,][0-9]+)[ \t;]*(?=\n)")

# A customer's weight and number of requests come before the requests.
_CUSTOMER_HEAD = 2


def parse_xuan(name: str, text: str) -> Instance:
    if "^" in text:  # much quicker than the search
        text = _COMMENT.sub("", text)

    ratio, text = _split_off_ratio(name, text)

    numbers = NumberStream(name, text)
    costs = _take_costs(numbers)
    prerequisites = _take_prerequisites(numbers, len(costs))
    weights, requests = _take_customers(numbers, len(costs))
    numbers.expect_end("the last customer")

    instance = Instance(costs, weights, requests, prerequisites, name=name)
    if ratio is None:
        return instance

    return replace(instance, budget=share_of(instance.total_cost, ratio))


@checks_types()
def write_xuan(instance: Instance, path: str | Path) -> None:
    """Write an instance in the Xuan format, with all its requirements in one level.

    The instance's budget and its file's own ids are not written.

    Args:
        instance: An instance without exclusions or decimals.
        path: The file. Its folder is made if need be, and an old file is replaced.

    Raises:
        InputError: If the format cannot hold the instance, or the file cannot be written.

    Example:
        >>> from instances import generate, load, write_xuan
        >>> instance = generate("a20-15-4")
        >>> write_xuan(instance, "a20.txt")
        >>> load("a20.txt").fingerprint == instance.fingerprint
        True
    """
    has_decimals = instance.labels.cost_scale != 1 or instance.labels.value_scale != 1
    if len(instance.exclusions) or has_decimals:
        raise InputError(f"{path}: the Xuan format cannot hold exclusions or decimals")

    rows = [
        [1],  # the number of levels
        [instance.n],
        instance.costs.tolist(),
        [instance.k],
        *(instance.prerequisites + 1).tolist(),
        [instance.m],
        *_customer_rows(instance),
    ]

    lines = [" ".join(map(str, row)) for row in rows]
    write_text(path, "\n".join(lines) + "\n")


def _split_off_ratio(name: str, text: str) -> tuple[float | None, str]:
    """The budget ratio on the first line, if there is one, and the text without it."""
    match = _RATIO_LINE.match(text)
    if match is None:
        return None, text

    ratio = float(match["ratio"].replace(",", "."))
    check_ratio(f"{name}, first line", ratio)

    start, end = match.span("ratio")
    return ratio, text[:start] + text[end:]


def _take_costs(numbers: NumberStream) -> Ints:
    levels = []
    total = 0
    for level in range(1, numbers.take_count("levels") + 1):
        count = numbers.take_count("requirements")

        total += count
        if total > MAX_COUNT:  # tested here first, because finding the line is slow
            check_count(numbers.place(numbers.position - 1), "requirements", total, MAX_COUNT)

        levels.append(numbers.take(count, f"the last cost of level {level}"))

    if not levels:
        return np.empty(0, np.int64)

    return np.concatenate(levels)


def _take_prerequisites(numbers: NumberStream, n: int) -> Ints:
    count = numbers.take_count("prerequisite pairs")

    start = numbers.position
    numbers.take(2 * count, "the last prerequisite pair")
    positions = np.arange(start, numbers.position)

    return _requirements_at(numbers, positions, n).reshape(-1, 2)


def _take_customers(numbers: NumberStream, n: int) -> tuple[Ints, Ints]:
    """The weights, and the rows of (customer, requirement)."""
    count = numbers.take_count("customers")

    start = numbers.position
    weight_positions = _skip_customers(numbers, count)
    count_positions = weight_positions + 1

    is_request = np.ones(numbers.position - start, dtype=np.bool_)
    is_request[weight_positions - start] = False
    is_request[count_positions - start] = False
    request_positions = start + np.flatnonzero(is_request)

    requirements = _requirements_at(numbers, request_positions, n)
    customers = np.repeat(np.arange(count), numbers.values[count_positions])

    weights = numbers.values[weight_positions]
    return weights, np.column_stack([customers, requirements])


def _skip_customers(numbers: NumberStream, count: int) -> Ints:
    """Move past the customers, and return the position at which each starts."""
    values = numbers.values.data  # a memoryview gives single numbers faster than an array
    position = numbers.position
    requests = 0

    def reach(end: int, customer: int) -> memoryview:
        if not numbers.reach(end):
            raise numbers.truncated(f"the end of customer {customer} of {count}")

        return numbers.values.data

    starts = []
    for customer in range(1, count + 1):
        starts.append(position)

        position += _CUSTOMER_HEAD
        if position > len(values):
            values = reach(position, customer)

        own_requests = values[position - 1]
        requests += own_requests
        if requests > MAX_REQUESTS:
            raise past_limit(numbers.place(position - 1), "requests", MAX_REQUESTS)

        position += own_requests
        if position > len(values):
            values = reach(position, customer)

    numbers.position = position
    return np.array(starts, dtype=np.int64)


def _requirements_at(numbers: NumberStream, positions: Ints, n: int) -> Ints:
    """The requirement ids at these positions, checked and counted from 0."""
    ids = numbers.values[positions]

    out_of_range = np.flatnonzero((ids < 1) | (ids > n))
    if out_of_range.size:
        first = out_of_range[0]
        place = numbers.place(positions[first])
        raise InputError(f"{place}: requirement id {ids[first]} is out of the range 1 to {n}")

    return ids - 1


def _customer_rows(instance: Instance) -> list[list[int]]:
    customers, requirements = instance.requests.T
    ids = (requirements + 1).tolist()

    # The requests are sorted, so each customer's lie together.
    starts = np.searchsorted(customers, np.arange(instance.m + 1)).tolist()

    rows = []
    for weight, (start, end) in zip(instance.weights.tolist(), pairwise(starts), strict=True):
        rows.append([weight, end - start, *ids[start:end]])

    return rows
