"""A result as a team reads it: what to build, in order, and what was left out."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from instances.files.sheets import write_sheet
from instances.model import Instance
from tuner.nrp.solving.results import Result


class Item(NamedTuple):
    id: str
    title: str
    cost: float


@dataclass(frozen=True)
class LeftOut:
    customer: str
    title: str
    value: float
    added_cost: float  # of its requests and their prerequisites, beyond the plan
    clashes: list[str]  # the requirements that rule it out


def chosen_items(instance: Instance, result: Result) -> list[Item]:
    """The requirements to build; for a backlog, with prerequisites first."""
    labels = instance.labels
    indices = labels.in_build_order(result.solution.requirements).tolist()

    items = []
    for name, index in zip(result.requirements, indices, strict=True):
        title = labels.titles[index] if labels.titles else ""
        items.append(Item(str(name), title, labels.cost(int(instance.costs[index]))))

    return items


def write_plan(instance: Instance, result: Result, path: str | Path) -> None:
    write_sheet(path, Item._fields, chosen_items(instance, result))


def most_valuable_left_out(instance: Instance, result: Result, count: int) -> list[LeftOut]:
    labels = instance.labels
    built = set(result.solution.requirements.tolist())

    prerequisites_of = defaultdict(list)
    for prerequisite, dependent in instance.prerequisites.tolist():
        prerequisites_of[dependent].append(prerequisite)

    unserved = np.setdiff1d(np.flatnonzero(instance.weights), result.solution.customers)
    by_value = unserved[np.argsort(-instance.weights[unserved], kind="stable")]

    left_out = []
    for customer in by_value[:count]:
        requests = instance.requests[instance.requests[:, 0] == customer, 1].tolist()
        added = _still_to_build(requests, prerequisites_of, built)
        clashes = np.array(sorted(_clashes(instance, built, added)), dtype=np.int64)

        # A customer with one request is a backlog's item that has a value of its own.
        title = labels.titles[requests[0]] if labels.titles and len(requests) == 1 else ""
        (name,) = labels.customers(np.array([customer]))

        left_out.append(
            LeftOut(
                customer=str(name),
                title=title,
                value=labels.value(int(instance.weights[customer])),
                added_cost=labels.cost(int(instance.costs[list(added)].sum())),
                clashes=[str(clash) for clash in labels.requirements(clashes)],
            )
        )

    return left_out


def _still_to_build(
    requests: list[int], prerequisites_of: dict[int, list[int]], built: set[int]
) -> set[int]:
    added: set[int] = set()
    waiting = list(requests)

    while waiting:
        requirement = waiting.pop()
        if requirement not in built and requirement not in added:
            added.add(requirement)
            waiting += prerequisites_of[requirement]

    return added


def _clashes(instance: Instance, built: set[int], added: set[int]) -> set[int]:
    """Of each exclusion that `added` would break: the built side, or else both."""
    present = built | added

    clashes: set[int] = set()
    for pair in instance.exclusions.tolist():
        if present.issuperset(pair):
            clashes.update(built.intersection(pair) or pair)

    return clashes
