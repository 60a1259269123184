"""The Xuan format: levels of costs, prerequisite pairs, and customers with their requests."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from instances.files.errors import InputError
from instances.files.text import write_text
from instances.formats.number_stream import Numbers
from instances.model import Instance, Ints, check_ratio, share_of

_COMMENT = re.compile(r"^[ \t]*\^.*", re.MULTILINE)
_RATIO_LINE = re.compile(r"\s*([0-9]*[.,][0-9]+)[ \t;]*(?=\n)")


def parse_xuan(name: str, text: str) -> Instance:
    if "^" in text:
        text = _COMMENT.sub("", text)
    ratio = None
    if first_line := _RATIO_LINE.match(text):
        ratio = float(first_line[1].replace(",", "."))
        text = text[: first_line.start(1)] + text[first_line.end(1) :]
        check_ratio(f"{name}, first line", ratio)
    numbers = Numbers(name, text)
    levels = [
        numbers.take(numbers.count("requirements"), f"the last cost of level {level + 1}")
        for level in range(numbers.count("levels"))
    ]
    costs = np.concatenate(levels) if levels else np.empty(0, np.int64)
    pair_ids = len(
        numbers.take(2 * numbers.count("prerequisite pairs"), "the last prerequisite pair")
    )
    pairs = _requirement_ids(
        numbers, np.arange(numbers.position - pair_ids, numbers.position), len(costs)
    )
    weights, requests = _customers(numbers, len(costs))
    numbers.expect_end("the last customer")
    instance = Instance(costs, weights, requests, pairs.reshape(-1, 2), name=name)
    return (
        instance
        if ratio is None
        else replace(instance, budget=share_of(instance.total_cost, ratio))
    )


def _customers(numbers: Numbers, n: int) -> tuple[Ints, Ints]:
    count = numbers.count("customers")
    values, first = numbers.values.data, numbers.position
    starts, position = [], first
    for customer in range(count):
        if position + 2 > len(values) or position + 2 + values[position + 1] > len(values):
            raise numbers.truncated(f"the end of customer {customer + 1} of {count}")
        starts.append(position)
        position += 2 + values[position + 1]
    numbers.position = position
    heads = np.array(starts, dtype=np.int64)
    is_request = np.ones(position - first, dtype=np.bool_)
    is_request[heads - first] = is_request[heads - first + 1] = False
    wanted = _requirement_ids(numbers, first + np.flatnonzero(is_request), n)
    return numbers.values[heads], np.column_stack(
        [np.repeat(np.arange(count), numbers.values[heads + 1]), wanted]
    )


def _requirement_ids(numbers: Numbers, positions: Ints, n: int) -> Ints:
    ids = numbers.values[positions]
    for bad in np.flatnonzero((ids < 1) | (ids > n))[:1]:
        raise InputError(
            f"{numbers.place(positions[bad])}: requirement id {ids[bad]} is out of the range 1 to {n}"
        )
    return ids - 1


def write_xuan(instance: Instance, path: str | Path) -> None:
    """Write the instance with all its requirements in one level. The format has no budget."""
    if (
        len(instance.exclusions)
        or instance.labels.cost_scale != 1
        or instance.labels.value_scale != 1
    ):
        raise InputError(f"{path}: the Xuan format cannot hold exclusions or decimals")
    starts = np.searchsorted(instance.requests[:, 0], np.arange(instance.m + 1)).tolist()
    wanted = (instance.requests[:, 1] + 1).tolist()
    rows = [
        [1],
        [instance.n],
        instance.costs.tolist(),
        [instance.k],
        *(instance.prerequisites + 1).tolist(),
    ]
    rows.append([instance.m])
    for weight, start, end in zip(instance.weights.tolist(), starts, starts[1:], strict=False):
        rows.append([weight, end - start, *wanted[start:end]])
    write_text(path, "".join(" ".join(map(str, row)) + "\n" for row in rows))
