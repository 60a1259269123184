"""Run each configurator on each target, resuming, and print the tables."""

import argparse
from pathlib import Path

import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.configurators.entrants import NAMES, SMAC, available_entrants
from benchmarks.configurators.measuring import discard_rows, run_missing
from benchmarks.configurators.tables import print_tables
from benchmarks.configurators.targets import TARGETS
from benchmarks.harness import RESULTS


def main() -> None:
    options = _parse_options()
    path = options.out / "configurators.csv"
    entrants = available_entrants(options.smac)

    if options.afresh:
        discard_rows(path, options.afresh, options.targets)

    with threadpool_limits(1):
        for target in TARGETS:
            if target.name in options.targets:
                run_missing(target, entrants, path)

    print_tables(pd.read_csv(path))


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--smac",
        metavar="PYTHON",
        help="an interpreter that has smac; without it, SMAC3 is skipped",
    )
    parser.add_argument(
        "--targets",
        nargs="*",
        default=[target.name for target in TARGETS],
        help="none only prints",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=RESULTS,
        help="the folder of rows; an empty one runs all afresh",
    )
    parser.add_argument(
        "--afresh",
        nargs="+",
        default=[],
        choices=NAMES,
        metavar="CONFIGURATOR",
        help=(
            "discard these configurators' rows on the targets, and measure them again; "
            f"leave it out to resume. Any of {', '.join(map(repr, NAMES))}"
        ),
    )

    options = parser.parse_args()
    if SMAC in options.afresh and not options.smac:
        parser.error(f"--afresh {SMAC} needs --smac")

    return options


if __name__ == "__main__":
    main()
