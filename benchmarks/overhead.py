"""What `cmsa-tuner tune` itself costs, timed as a whole command: start-up, search, store and report."""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.harness import print_markdown

_TARGET = """
import random, time

def run(params, instance, seed):
    end = time.process_time() + params["seconds"]
    while time.process_time() < end:
        pass
    noise = random.Random(f"{params}{instance}{seed}").gauss(0, 0.1)
    return noise - (params["x"] - 0.3) ** 2 - abs(params["n"] - 40) / 100 + 0.1 * (params["kind"] == "b")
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["cost", "jobs"], help="cost, jobs or both")
    parts = parser.parse_args().parts
    if "cost" in parts:
        timings = [_timed(runs, 0, 1) for runs in (1000, 1000, 10_000)]  # the disk's pace varies
        rows = [
            [f"{made:,}", f"{seconds:.1f}", f"{1000 * seconds / made:.1f}"]
            for made, seconds in timings
        ]
        print_markdown(["runs that take no time", "seconds", "ms a run"], rows)
    if "jobs" in parts:
        (made, one), (_, two) = (_timed(150, 1, jobs) for jobs in (1, 2))
        row = [made, f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}"]
        print_markdown(["runs of a second", "one job", "two jobs", "ratio"], [row])


def _timed(runs: int, seconds: float, jobs: int) -> tuple[int, float]:
    """The runs made, tests included, and the seconds that the command took."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "target.py").write_text(_TARGET)
        (folder / "study.toml").write_text(_STUDY.format(runs=runs, seconds=seconds))
        command = ["tune", str(folder / "study.toml"), f"--out={folder / 'out'}", f"--jobs={jobs}"]
        began = time.perf_counter()
        subprocess.run([sys.executable, "-m", "tuner", *command], capture_output=True, check=True)
        elapsed = time.perf_counter() - began
        return len(
            list(csv.DictReader((folder / "out/runs.csv").read_text().splitlines()))
        ), elapsed


if __name__ == "__main__":
    main()
