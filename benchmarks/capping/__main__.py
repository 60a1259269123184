"""Tune MiniSat with capping, without it and by irace, resuming, and print the table."""

import argparse
import json
import tempfile
from itertools import product
from pathlib import Path
from typing import Any

import joblib
import pandas as pd
from scipy import stats

from benchmarks.capping import searches
from benchmarks.capping.studies import SPACES, study_in, write_formulas
from benchmarks.capping.tables import CAPPED, IRACE, UNCAPPED, print_table
from benchmarks.harness import RESULTS, append_row, read_rows
from tuner.space.values import Params
from tuner.study.target import RunContext
from tuner.study.tuning import TuningStudy


def main() -> None:
    options = _parse_options()
    path = options.out / "capping.csv"

    done = {(int(row["repeat"]), row["space"]) for row in read_rows(path)}
    missing = [case for case in product(range(options.repeats), SPACES) if case not in done]

    parallel = joblib.Parallel(options.jobs, return_as="generator")
    for rows in parallel(joblib.delayed(_compare)(*case, options.irace) for case in missing):
        for row in rows:
            append_row(path, row)

    print_table(pd.read_csv(path))


def _compare(repeat: int, space: str, rscript: str | None) -> list[dict[str, Any]]:
    """A row for each search, all on the same formulas."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_formulas(folder, repeat)
        capped = study_in(folder, space, repeat, capping=True)
        uncapped = study_in(folder, space, repeat, capping=False)

        found = {
            UNCAPPED: searches.tune(uncapped, folder / "uncapped"),
            CAPPED: searches.tune(capped, folder / "capped"),
        }
        if rscript is not None:
            found[IRACE] = searches.irace(capped, folder / "irace", rscript)

        speedups = _held_out_speedups(capped, [search.winner for search in found.values()])

    return [
        {
            "space": space,
            "repeat": repeat,
            "search": name,
            "runs": search.runs,
            "solver_seconds": round(search.solver_seconds, 3),
            "speedup": round(speedup, 4),
            "winner": json.dumps(search.winner),
        }
        for (name, search), speedup in zip(found.items(), speedups, strict=True)
    ]


def _held_out_speedups(study: TuningStudy, winners: list[Params]) -> list[float]:
    """Over the default, by geometric mean. They take turns, so that all meet the same machine."""
    context = RunContext(lambda: False, visit="held out")
    configurations = [study.space.default, *winners]

    scores = []
    for source in study.classes[0].test:
        outcomes = [study.target.run(source, params, 1, context) for params in configurations]
        scores.append([outcome.score for outcome in outcomes])

    of_default, *of_winners = stats.gmean(scores)
    return [float(of_default / seconds) for seconds in of_winners]


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--irace", metavar="RSCRIPT", help="an Rscript that has irace; without it, irace is skipped"
    )
    parser.add_argument("--repeats", type=int, default=12, help="0 only prints the stored rows")
    parser.add_argument("--jobs", type=int, default=1, help="repeats at once")
    parser.add_argument(
        "--out", type=Path, default=RESULTS, help="the folder of rows; an empty one runs all afresh"
    )
    return parser.parse_args()


if __name__ == "__main__":
    main()
