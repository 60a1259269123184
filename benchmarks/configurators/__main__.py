"""Run each configurator on each target, resuming, and print the tables."""

import argparse
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd
from scipy import stats
from threadpoolctl import threadpool_limits

from benchmarks.configurators import searches
from benchmarks.configurators.targets import TARGETS, Target
from benchmarks.harness import RESULTS, append_row, print_markdown, read_rows
from tuner.space.values import Params

_INSTANCES = 8
_OURS, _HALF = "tune", "tune, half the runs"
_PEERS = ("random search", "Optuna TPE", "SMAC3")
Search = Callable[[searches.Problem], Params]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--smac",
        metavar="PYTHON",
        help="an interpreter that has smac; without it, SMAC3 is skipped",
    )
    parser.add_argument(
        "--targets", nargs="*", default=[target.name for target in TARGETS], help="none only prints"
    )
    parser.add_argument(
        "--out", type=Path, default=RESULTS, help="the folder of rows; an empty one runs all afresh"
    )
    options = parser.parse_args()
    entrants: dict[str, Search] = {_OURS: searches.race, _HALF: searches.race}
    entrants |= {"random search": searches.random_search, "Optuna TPE": searches.tpe}
    entrants |= {"SMAC3": partial(searches.smac, python=options.smac)} if options.smac else {}
    path = options.out / "configurators.csv"
    with threadpool_limits(1):
        for target in TARGETS:
            if target.name in options.targets:
                _run_missing(target, entrants, path)
    _print_tables(pd.read_csv(path))


def _run_missing(target: Target, entrants: dict[str, Search], path: Path) -> None:
    done = {
        (row["configurator"], int(row["repeat"]))
        for row in read_rows(path)
        if row["target"] == target.name
    }
    missing = [
        (name, repeat)
        for repeat in range(target.repeats)
        for name in entrants
        if (name, repeat) not in done
    ]
    if not missing:
        return
    scale = {
        "default_cost": target.held_out_cost(target.space.default),
        "best_cost": target.best_cost(),
    }
    for name, repeat in missing:
        winner, runs = _search(
            target, entrants[name], target.runs // 2 if name == _HALF else target.runs, repeat
        )
        row = {"target": target.name, "configurator": name, "repeat": repeat, "runs": runs}
        append_row(
            path,
            row | {"cost": target.held_out_cost(winner)} | scale | {"winner": json.dumps(winner)},
        )


def _search(target: Target, search: Search, runs: int, repeat: int) -> tuple[Params, int]:
    """The winner, and the runs that it really took. Each repeat has training instances of its own."""
    costs = []

    def cost(params: Params, instance: int, seed: int) -> float:
        costs.append(target.cost(params, 1 + _INSTANCES * repeat + instance, seed))
        return costs[-1]

    return search(searches.Problem(target.space, cost, _INSTANCES, runs, repeat)), len(costs)


def _print_tables(rows: pd.DataFrame) -> None:
    scale = rows.groupby("target")[["default_cost", "best_cost"]].transform("first")
    rows["left"] = 100 * (rows.cost - scale.best_cost) / (scale.default_cost - scale.best_cost)
    names, means, leads = [_OURS, _HALF, *_PEERS], [], []
    for target in TARGETS:
        left = (
            rows[rows.target == target.name]
            .pivot_table("left", "repeat", "configurator")
            .reindex(columns=names)
        )
        if left.empty:
            continue
        title = target.name + " (fresh)" * target.is_fresh
        means.append(
            [
                title,
                target.runs,
                left.count().min(),
                *(_with_interval(left[name]) for name in names),
            ]
        )
        peer = left[list(_PEERS)].mean().idxmin()
        leads.append(
            [
                title,
                peer,
                *(_with_interval(left[peer] - left[name], "+") for name in (_OURS, _HALF)),
            ]
        )
    print(
        "The share of the default's shortfall that the winner leaves, in %, with 95 % intervals; lower is better.\n"
    )
    print_markdown(["target", "runs", "repeats", *names], means)
    print(
        "The lead over the best peer, in points, paired by training instances; above 0 is ahead.\n"
    )
    print_markdown(["target", "best peer", _OURS, _HALF], leads)


def _with_interval(values: pd.Series, sign: str = "") -> str:
    if values.count() < 2:
        return "–"
    return f"{values.mean():{sign}.1f} ± {stats.t.ppf(0.975, values.count() - 1) * values.sem():.1f}".replace(
        "-", "−"
    )


if __name__ == "__main__":
    main()
