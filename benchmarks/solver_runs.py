"""Running `cmsa-tuner solve` case by case, into a CSV file that resumes."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict, astuple, dataclass, fields
from pathlib import Path
from typing import Any, ClassVar

import pandas as pd

from benchmarks.harness import Options, append_row, read_rows
from instances.names import is_generated_name

CMSA_TUNER = (sys.executable, "-m", "tuner")

# `ru_maxrss` is in bytes on macOS, and in KiB on Linux.
_RSS_UNITS_PER_MIB = 2**20 if sys.platform == "darwin" else 2**10

# How far a run may pass its time limit.
_DEADLINE_FACTOR = 1.05
_DEADLINE_SLACK_SECONDS = 0.1


@dataclass(frozen=True)
class Case:
    """One run to make. Its fields are the first columns of its row, and identify it."""

    suite: str
    instance: str  # a generated name, or a path within the data folder
    ratio: float | None  # None where the file has its own budget
    time: float
    method: str = "guided"
    solver: str = "scip"
    seed: int = 1
    known: int = 0  # the optimum or the best known value; 0 where there is none

    # The keys of the JSON result that the row keeps.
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


def run_cases(cases: Sequence[Case], name: str, options: Options) -> pd.DataFrame:
    """Make the runs that NAME.csv lacks, as far as the options allow, and return all its rows."""
    path = options.out / f"{name}.csv"
    missing = _missing_cases(cases, path)
    runnable = [case for case in missing if _is_runnable(case, options)]

    with ThreadPoolExecutor(max(options.jobs, 1)) as pool:
        futures = [pool.submit(_run, case, options) for case in runnable]
        for future in as_completed(futures):
            append_row(path, future.result())

    skipped = len(missing) - len(runnable)
    if skipped:
        print(f"{skipped} of {len(cases)} runs have not been made\n")

    return pd.read_csv(path)


def late_runs(rows: pd.DataFrame) -> pd.DataFrame:
    """Those of the timed runs that passed their deadline."""
    deadlines = _DEADLINE_FACTOR * rows.time + _DEADLINE_SLACK_SECONDS
    return rows[rows.seconds > deadlines]


def _missing_cases(cases: Sequence[Case], path: Path) -> list[Case]:
    columns = [field.name for field in fields(cases[0])]

    stored = set()
    for row in read_rows(path):
        stored.add(tuple(row[column] for column in columns))

    return [case for case in cases if _as_stored(case) not in stored]


def _as_stored(case: Case) -> tuple[str, ...]:
    """Its fields as they come back from the CSV file."""
    return tuple("" if value is None else str(value) for value in astuple(case))


def _is_runnable(case: Case, options: Options) -> bool:
    has_instance = options.data is not None or is_generated_name(case.instance)
    has_program = options.baseline is not None or not case.is_baseline
    return options.jobs > 0 and has_instance and has_program


def _run(case: Case, options: Options) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as scratch:
        problem = [str(_instance_file(case, options, Path(scratch)))]
        if case.ratio:
            problem += ["--ratio", str(case.ratio)]

        answer, megabytes = _solve(case, problem, options)
        check = _check(case, problem, answer, options)

    result = json.loads(answer)
    return {
        **asdict(case),
        **{key: result.get(key) for key in case.measured},
        "found_at": _found_at(result),
        "megabytes": megabytes,
        "check": check,
    }


def _instance_file(case: Case, options: Options, scratch: Path) -> Path:
    if not is_generated_name(case.instance):
        assert options.data is not None
        return options.data.resolve() / case.instance

    # In another process, because a child's peak memory starts from its parent's.
    file = scratch / "instance.txt"
    command = [*CMSA_TUNER, "generate", case.instance, "-o", str(file)]
    subprocess.run(command, capture_output=True, check=True)
    return file


def _solve(case: Case, problem: list[str], options: Options) -> tuple[str, int]:
    """The JSON that `solve` prints, and its peak memory in MiB."""
    command = [*CMSA_TUNER, "solve", *problem, *case.flags, "--json"]

    # `python -m` takes the package from the working directory.
    folder = options.baseline if case.is_baseline else None

    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        assert process.stdout is not None
        answer = process.stdout.read()
        _, _, usage = os.wait4(process.pid, 0)

    return answer, usage.ru_maxrss // _RSS_UNITS_PER_MIB


def _check(case: Case, problem: list[str], answer: str, options: Options) -> str:
    """What the outside checker says of the answer."""
    if not options.checker:
        return "unchecked"

    command = [sys.executable, options.checker, *problem, "--known", str(case.known)]
    checker = subprocess.run(command, input=answer, capture_output=True, text=True, check=False)
    if checker.returncode == 0:
        return "passed"

    return checker.stdout.strip() or "the checker failed"


def _found_at(result: dict[str, Any]) -> float | None:
    """The seconds after which the run first had its final value."""
    for seconds, value, _bound in result["trace"]:
        if value == result["value"]:
            return seconds

    return None
