"""What `cmsa-tuner tune` itself costs as a whole command: start-up, search, store and report."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import print_markdown, read_rows

_TARGET = """
import random, time

def run(params, instance, seed):
    end = time.process_time() + params["seconds"]
    while time.process_time() < end:
        pass

    noise = random.Random(f"{params}{instance}{seed}").gauss(0, 0.1)
    bonus = 0.1 if params["kind"] == "b" else 0.0
    return noise - (params["x"] - 0.3) ** 2 - abs(params["n"] - 40) / 100 + bonus
"""
_STUDY = """
runs = {runs}
target = {{ python = "target:run", params = {{ seconds = {seconds} }} }}

[space]
x = {{ low = 0.0, high = 1.0, default = 0.9 }}
idle = {{ low = 0.001, high = 1.0, log = true, default = 0.1 }}
n = {{ low = 1, high = 100, default = 5 }}
kind = {{ choices = ["a", "b", "c"], default = "a" }}

[[class]]
name = "all"
train = ["case:1..10"]
test = ["case:101..110"]
"""


class _Timing(NamedTuple):
    runs: int  # that were made, tests included
    seconds: float


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["cost", "jobs"], help="cost, jobs or both")
    parts = parser.parse_args().parts

    if "cost" in parts:
        _print_cost_per_run()
    if "jobs" in parts:
        _print_speed_up()


def _print_cost_per_run() -> None:
    rows = []
    for max_runs in (1000, 1000, 10_000):  # one of them twice, since the disk's pace varies
        timing = _time_study(max_runs, run_seconds=0, jobs=1)
        milliseconds = 1000 * timing.seconds / timing.runs
        rows.append([f"{timing.runs:,}", f"{timing.seconds:.1f}", f"{milliseconds:.1f}"])

    print_markdown(["runs that take no time", "seconds", "ms a run"], rows)


def _print_speed_up() -> None:
    serial = _time_study(150, run_seconds=1, jobs=1)
    parallel = _time_study(150, run_seconds=1, jobs=2)

    ratio = serial.seconds / parallel.seconds
    row = [serial.runs, f"{serial.seconds:.1f} s", f"{parallel.seconds:.1f} s", f"{ratio:.2f}"]
    print_markdown(["runs of a second", "one job", "two jobs", "ratio"], [row])


def _time_study(max_runs: int, run_seconds: float, jobs: int) -> _Timing:
    with tempfile.TemporaryDirectory() as scratch:
        study = Path(scratch, "study.toml")
        study.write_text(_STUDY.format(runs=max_runs, seconds=run_seconds))
        Path(scratch, "target.py").write_text(_TARGET)

        out = Path(scratch, "out")
        arguments = ["tune", str(study), f"--out={out}", f"--jobs={jobs}"]

        began = time.perf_counter()
        subprocess.run([sys.executable, "-m", "tuner", *arguments], capture_output=True, check=True)
        elapsed = time.perf_counter() - began

        return _Timing(len(read_rows(out / "runs.csv")), elapsed)


if __name__ == "__main__":
    main()
