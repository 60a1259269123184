"""Run each configurator on each target, resuming, and print the tables."""

import argparse
from pathlib import Path

import pandas as pd

from benchmarks.configurators.entrants import NAMES, available_entrants
from benchmarks.configurators.measuring import SIZES, cases_of, discard_rows, run_missing
from benchmarks.configurators.tables import print_tables
from benchmarks.configurators.targets import TARGET_NAMED
from benchmarks.harness import RESULTS


def main() -> None:
    options = _parse_options()
    path = options.out / "configurators.csv"

    available = available_entrants(options.smac, options.irace)
    entrants = [entrant for entrant in available if entrant.name in options.configurators]
    cases = list(cases_of(options.targets, options.sizes, entrants))

    if options.afresh:
        discard_rows(cases, path)

    run_missing(cases, path, options.jobs)
    print_tables(pd.read_csv(path))


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--smac",
        metavar="PYTHON",
        help="an interpreter that has smac; without it, SMAC3 is skipped",
    )
    parser.add_argument(
        "--irace",
        metavar="RSCRIPT",
        help="an Rscript that has irace; without it, irace is skipped",
    )
    parser.add_argument(
        "--targets",
        nargs="*",
        default=list(TARGET_NAMED),
        choices=TARGET_NAMED,
        help="none only prints",
    )
    parser.add_argument("--sizes", nargs="+", default=SIZES, choices=SIZES)
    parser.add_argument(
        "--configurators",
        nargs="+",
        default=NAMES,
        choices=NAMES,
        metavar="NAME",
        help=f"any of {', '.join(map(repr, NAMES))}",
    )
    parser.add_argument("--jobs", type=int, default=1, help="searches at once")
    parser.add_argument(
        "--out",
        type=Path,
        default=RESULTS,
        help="the folder of rows; an empty one runs all afresh",
    )
    parser.add_argument(
        "--afresh",
        action="store_true",
        help="discard the rows that these flags stand for, and measure them again",
    )
    return parser.parse_args()


if __name__ == "__main__":
    main()
