"""Running `cmsa-tuner solve` case by case into a CSV file that resumes, and printing Markdown tables."""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, ClassVar

import pandas as pd

from instances.names import is_generated_name

RESULTS = Path(__file__).parent / "results"
_COMMAND = (sys.executable, "-m", "tuner")


@dataclass(frozen=True)
class Case:
    suite: str
    instance: str  # a generated name, or a path within the data folder
    ratio: float | None
    time: float
    method: str = "guided"
    solver: str = "scip"
    seed: int = 1
    known: int = 0

    measured: ClassVar[tuple[str, ...]] = (
        "value",
        "bound",
        "gap",
        "status",
        "stop",
        "seconds",
        "iterations",
    )

    @property
    def flags(self) -> list[str]:
        return [
            f"--method={self.method}",
            f"--set=solver={self.solver}",
            f"--seed={self.seed}",
            *self.limit_flags,
        ]

    @property
    def limit_flags(self) -> list[str]:
        return [f"--time={self.time}"]

    @property
    def is_baseline(self) -> bool:
        """Whether the program in `--baseline` runs it, and not this one."""
        return False


def parse_options(description: str | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--data", type=Path, help="the public instances; without it, their cases are skipped"
    )
    parser.add_argument(
        "--checker", help="a script that checks each solution, which it gets on standard input"
    )
    parser.add_argument(
        "--jobs", type=int, default=1, help="runs at once; 0 only prints the stored rows"
    )
    parser.add_argument(
        "--out", type=Path, default=RESULTS, help="the folder of rows; an empty one runs all afresh"
    )
    parser.add_argument(
        "--baseline",
        type=Path,
        help="a checkout of an earlier release, for the cases that need one",
    )
    return parser.parse_args()


def run_cases(cases: Sequence[Case], name: str, options: argparse.Namespace) -> pd.DataFrame:
    path = options.out / f"{name}.csv"
    done = {tuple(row[key] for key in asdict(cases[0])) for row in read_rows(path)}
    missing = [
        case for case in cases if tuple(_cell(value) for value in asdict(case).values()) not in done
    ]
    runnable = [case for case in missing if _is_runnable(case, options)]
    with ThreadPoolExecutor(max(options.jobs, 1)) as pool:
        for future in as_completed([pool.submit(_run, case, options) for case in runnable]):
            append_row(path, future.result())
    if len(missing) > len(runnable):
        print(f"{len(missing) - len(runnable)} of {len(cases)} runs have not been made\n")
    return pd.read_csv(path)


def read_rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []


def append_row(path: Path, row: dict[str, Any]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a", newline="") as file:
        writer = csv.DictWriter(file, row, lineterminator="\n")
        if not file.tell():
            writer.writeheader()
        writer.writerow(row)


def print_markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(str, row))} |")
    print()


def _is_runnable(case: Case, options: argparse.Namespace) -> bool:
    has_instance = options.data is not None or is_generated_name(case.instance)
    has_program = options.baseline is not None or not case.is_baseline
    return options.jobs > 0 and has_instance and has_program


def _cell(value: object) -> str:
    return "" if value is None else str(value)


def _run(case: Case, options: argparse.Namespace) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as scratch:
        if is_generated_name(case.instance):
            # In another process, because a child's peak memory starts from its parent's.
            file = Path(scratch) / "instance.txt"
            subprocess.run(
                [*_COMMAND, "generate", case.instance, "-o", str(file)],
                capture_output=True,
                check=True,
            )
        else:
            file = options.data.resolve() / case.instance
        problem = [str(file), *(["--ratio", str(case.ratio)] if case.ratio else [])]
        command = [*_COMMAND, "solve", *problem, *case.flags, "--json"]
        folder = (
            options.baseline if case.is_baseline else None
        )  # `python -m` takes the package from there
        with subprocess.Popen(
            command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as process:
            assert process.stdout is not None
            answer = process.stdout.read()
            usage = os.wait4(process.pid, 0)[2]
        checked = "unchecked"
        if options.checker:
            check = [sys.executable, options.checker, *problem, "--known", str(case.known)]
            verdict = subprocess.run(
                check, input=answer, capture_output=True, text=True, check=False
            )
            checked = (
                verdict.stdout.strip() or "the checker failed" if verdict.returncode else "passed"
            )
    result = json.loads(answer)
    measured = {key: result.get(key) for key in case.measured}
    found_at = next(
        (seconds for seconds, value, _ in result["trace"] if value == result["value"]), None
    )
    megabytes = usage.ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)
    return (
        asdict(case) | measured | {"found_at": found_at, "megabytes": megabytes, "check": checked}
    )
