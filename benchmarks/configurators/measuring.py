"""The file of results, which has a row for each target, size, configurator and repeat."""

import json
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import joblib
from threadpoolctl import threadpool_limits

from benchmarks.configurators.entrants import Entrant
from benchmarks.configurators.problem import Problem
from benchmarks.configurators.targets import TARGET_NAMED
from benchmarks.harness import append_row, read_rows
from tuner.space.values import Params

SIZES = ("small", "large")


class Case(NamedTuple):
    target: str
    max_runs: int
    entrant: Entrant
    repeat: int


def cases_of(
    targets: Sequence[str], sizes: Collection[str], entrants: Sequence[Entrant]
) -> Iterator[Case]:
    for target in targets:
        studies = TARGET_NAMED[target].repeats_by_runs.items()

        for size, (max_runs, repeats) in zip(SIZES, studies, strict=False):
            if size in sizes:
                for repeat in range(repeats):
                    yield from (Case(target, max_runs, entrant, repeat) for entrant in entrants)


def run_missing(cases: Sequence[Case], path: Path, jobs: int) -> None:
    """Append the rows that the file lacks, each as soon as it is measured."""
    done = {_key_of_row(row) for row in read_rows(path)}
    missing = [case for case in cases if _key_of_case(case) not in done]

    parallel = joblib.Parallel(jobs, batch_size=1, return_as="generator")
    for row in parallel(joblib.delayed(_measured)(case) for case in missing):
        append_row(path, row)


def discard_rows(cases: Sequence[Case], path: Path) -> None:
    """Remove those cases' rows, and leave the others as they are."""
    discarded = {_key_of_case(case) for case in cases}

    draft = path.with_suffix(".draft")  # so that an interruption loses no other rows
    draft.unlink(missing_ok=True)

    for row in read_rows(path):
        if _key_of_row(row) not in discarded:
            append_row(draft, row)

    if draft.exists():
        draft.replace(path)
    else:
        path.unlink(missing_ok=True)


def _key_of_case(case: Case) -> tuple[str, int, str, int]:
    return case.target, case.max_runs, case.entrant.name, case.repeat


def _key_of_row(row: dict[str, str]) -> tuple[str, int, str, int]:
    return row["target"], int(row["max_runs"]), row["configurator"], int(row["repeat"])


def _measured(case: Case) -> dict[str, Any]:
    with threadpool_limits(1):
        winner, runs = _search(case)
        cost = TARGET_NAMED[case.target].mean_held_out_cost(winner)
        default_cost, best_cost = _scale_of(case.target)

    return {
        "target": case.target,
        "max_runs": case.max_runs,
        "configurator": case.entrant.name,
        "repeat": case.repeat,
        "runs": runs,
        "cost": cost,
        "default_cost": default_cost,
        "best_cost": best_cost,
        "winner": json.dumps(winner),
    }


@cache
def _scale_of(name: str) -> tuple[float, float]:
    """The default's held-out cost, and the least there can be."""
    target = TARGET_NAMED[name]
    return target.mean_held_out_cost(target.space.default), target.mean_least_cost()


def _search(case: Case) -> tuple[Params, int]:
    """The winner, and the runs that it really took. Each repeat has instances of its own."""
    target = TARGET_NAMED[case.target]
    first_instance = 1 + target.instance_count * case.repeat
    runs_made = 0

    def cost(params: Params, instance: int, seed: int) -> float:
        nonlocal runs_made
        runs_made += 1
        return target.cost(params, first_instance + instance, seed)

    max_runs = int(case.entrant.share_of_runs * case.max_runs)
    problem = Problem(target.space, cost, target.instance_count, max_runs, seed=case.repeat)
    winner = case.entrant.search(problem)
    return winner, runs_made
