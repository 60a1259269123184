"""The file of results, which has a row for each target, configurator and repeat."""

import json
from collections.abc import Collection, Sequence
from itertools import product
from pathlib import Path

from benchmarks.configurators.entrants import Entrant
from benchmarks.configurators.searches import Problem
from benchmarks.configurators.targets import Target
from benchmarks.harness import append_row, read_rows
from tuner.space.values import Params

_TRAINING_INSTANCES = 8


def run_missing(target: Target, entrants: Sequence[Entrant], path: Path) -> None:
    """Append the target's rows that the file lacks, each as soon as it is measured."""
    stored = [row for row in read_rows(path) if row["target"] == target.name]
    done = {(row["configurator"], int(row["repeat"])) for row in stored}

    wanted = product(range(target.repeats), entrants)
    missing = [(repeat, each) for repeat, each in wanted if (each.name, repeat) not in done]
    if not missing:
        return

    default_cost = target.held_out_cost(target.space.default)
    best_cost = target.best_cost()

    for repeat, entrant in missing:
        winner, runs = _search(target, entrant, repeat)
        row = {
            "target": target.name,
            "configurator": entrant.name,
            "repeat": repeat,
            "runs": runs,
            "cost": target.held_out_cost(winner),
            "default_cost": default_cost,
            "best_cost": best_cost,
            "winner": json.dumps(winner),
        }
        append_row(path, row)


def discard_rows(path: Path, configurators: Collection[str], targets: Collection[str]) -> None:
    """Remove those configurators' rows on those targets, and leave the others as they are."""
    draft = path.with_suffix(".draft")  # so that an interruption loses no other rows
    draft.unlink(missing_ok=True)

    for row in read_rows(path):
        is_discarded = row["configurator"] in configurators and row["target"] in targets
        if not is_discarded:
            append_row(draft, row)

    if draft.exists():
        draft.replace(path)
    else:
        path.unlink(missing_ok=True)


def _search(target: Target, entrant: Entrant, repeat: int) -> tuple[Params, int]:
    """The winner, and the runs that it really took. Each repeat has instances of its own."""
    first_instance = 1 + _TRAINING_INSTANCES * repeat
    runs_made = 0

    def cost(params: Params, instance: int, seed: int) -> float:
        nonlocal runs_made
        runs_made += 1
        return target.cost(params, first_instance + instance, seed)

    max_runs = int(entrant.share_of_runs * target.max_runs)
    winner = entrant.search(Problem(target.space, cost, _TRAINING_INSTANCES, max_runs, seed=repeat))
    return winner, runs_made
