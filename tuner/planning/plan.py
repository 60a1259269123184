"""A result as a team reads it: what to build, in order, and what was left out."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from instances.model import Instance
from instances.sheets import write_sheet
from tuner.execution.results import Result


@dataclass(frozen=True)
class LeftOut:
    customer: str
    title: str
    value: float
    added_cost: float  # of its requests and their prerequisites, beyond the plan
    clashes: list[str]  # the requirements that rule it out


def chosen_items(instance: Instance, result: Result) -> list[tuple[str, str, float]]:
    """The id, title and cost of each requirement to build, prerequisites first for a backlog."""
    labels = instance.labels
    order = labels.in_build_order(result.solution.requirements).tolist()
    return [
        (str(name), labels.titles[index] if labels.titles else "", labels.cost(int(instance.costs[index])))
        for name, index in zip(result.requirements, order, strict=True)
    ]


def write_plan(instance: Instance, result: Result, path: str | Path) -> None:
    write_sheet(path, ["id", "title", "cost"], chosen_items(instance, result))


def most_valuable_left_out(instance: Instance, result: Result, count: int) -> list[LeftOut]:
    labels, built = instance.labels, set(result.solution.requirements.tolist())
    unserved = np.setdiff1d(np.flatnonzero(instance.weights), result.solution.customers)
    needs = defaultdict(list)
    for before, after in instance.prerequisites.tolist():
        needs[after].append(before)
    found = []
    for customer in unserved[np.argsort(-instance.weights[unserved], kind="stable")[:count]]:
        requests = instance.requests[instance.requests[:, 0] == customer, 1].tolist()
        added, waiting = set(), list(requests)
        while waiting:
            if (item := waiting.pop()) not in built and item not in added:
                added.add(item)
                waiting += needs[item]
        present = built | added
        pairs = [pair for pair in instance.exclusions.tolist() if present.issuperset(pair)]
        clashes = {item for pair in pairs for item in (set(pair) & built or pair)}
        found.append(
            LeftOut(
                customer=str(labels.customers(np.array([customer]))[0]),
                title=labels.titles[requests[0]] if labels.titles and len(requests) == 1 else "",
                value=labels.value(int(instance.weights[customer])),
                added_cost=labels.cost(int(instance.costs[list(added)].sum())),
                clashes=[str(name) for name in labels.requirements(np.array(sorted(clashes), dtype=np.int64))],
            )
        )
    return found
