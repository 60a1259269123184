"""What the benchmarks share: their options, their stored rows, and Markdown tables."""

import argparse
import csv
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RESULTS = Path(__file__).parent / "results"
DATA_VARIABLE = "CMSA_TUNER_DATA"


@dataclass(frozen=True)
class Options:
    """The flags that `parse_options` describes."""

    data: Path | None
    checker: str | None
    jobs: int
    out: Path
    baseline: Path | None


def parse_options(description: str | None) -> Options:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--data",
        type=Path,
        default=os.environ.get(DATA_VARIABLE) or None,
        help=f"the public data (default: ${DATA_VARIABLE}); without it, their cases are skipped",
    )
    parser.add_argument(
        "--checker",
        help="a script that checks each solution, which it gets on standard input",
    )
    parser.add_argument(
        "--jobs",
        type=int,
        default=1,
        help="runs at once; 0 only prints the stored rows",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=RESULTS,
        help="the folder of rows; an empty one runs all afresh",
    )
    parser.add_argument(
        "--baseline",
        type=Path,
        help="a checkout of an earlier release, for the cases that need one",
    )
    return Options(**vars(parser.parse_args()))


def read_rows(path: Path) -> list[dict[str, str]]:
    """The rows of a CSV file; none where it does not exist."""
    if not path.exists():
        return []

    return list(csv.DictReader(path.read_text().splitlines()))


def append_row(path: Path, row: dict[str, Any]) -> None:
    """Add a row to a CSV file. The first row's keys become its header."""
    path.parent.mkdir(parents=True, exist_ok=True)

    with path.open("a", newline="") as file:
        writer = csv.DictWriter(file, fieldnames=row, lineterminator="\n")
        if file.tell() == 0:
            writer.writeheader()

        writer.writerow(row)


def print_markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    rule = ["---"] * len(header)
    for row in (header, rule, *rows):
        print(f"| {' | '.join(map(str, row))} |")

    print()
