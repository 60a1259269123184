"""The instances that the solver benchmarks share, and the table of those with known values."""

from pathlib import Path

import pandas as pd

from benchmarks.harness import print_markdown, read_rows
from benchmarks.solver_runs import Case
from tuner.wording import percent

PAPER_FILE = "paper/a20000-15000-4000.txt"  # within the data folder

# No default was chosen on these.
FRESH_RATIO = 0.45
FRESH_INSTANCES = (
    "a50000-37500-10000:9001",
    "b10000-7500-7500:9002",
    "c60000-15000-12000:9003",
    "g5000-10000-8000:9004",
    "h3000-600-0:9005,requests=4..20",
    "i800-500-600:9006,requests=1..4",
    "j350-350-0:9007,requests=30..50,costs=1..330,weights=1..520",
    "k10000-5000-2000:9008,costs=1..5000,weights=1..90000",
)


def group_of(name: str) -> str:
    """The letter with which a generated name begins."""
    return name[0]


def size_of(name: str) -> int:
    """The number of requirements in a generated name."""
    return int(name[1:].partition("-")[0])


def xuan_cases(data: Path, seconds: float) -> list[Case]:
    """Xuan's instances with their optima; none where the data is missing."""
    cases = []
    for row in read_rows(data / "xuan/optima.csv"):
        file = f"xuan/{row['instance']}.txt"
        cases.append(Case("xuan", file, float(row["ratio"]), seconds, known=int(row["optimum"])))

    return cases


def sukp_cases(data: Path, seconds: float, suite: str = "sukp") -> list[Case]:
    """The set-union knapsacks with their best known values; none where the data is missing."""
    cases = []
    for row in read_rows(data / suite / "best_known.csv"):
        file = f"{suite}/{row['instance']}.txt"
        cases.append(Case(suite, file, None, seconds, known=int(row["best_known"])))

    return cases


def print_known(rows: pd.DataFrame) -> None:
    """How near each method came to the known values of each suite."""
    known = rows[rows.known > 0]

    lines = []
    for (suite, method), runs in known.groupby(["suite", "method"]):
        shortfalls = 1 - runs.value / runs.known
        reached = (shortfalls <= 0).sum()
        proved = (runs.status == "optimal").sum()
        worst = percent(shortfalls.max())
        seconds = f"{runs.seconds.median():.2f}"
        lines.append([suite, method, len(runs), reached, proved, worst, seconds])

    header = [
        "set",
        "method",
        "cases",
        "known value reached",
        "proved",
        "worst shortfall",
        "median seconds",
    ]
    print_markdown(header, lines)
