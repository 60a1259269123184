"""How long `solve` takes to prove a release for a backlog, from start to exit."""

import json
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.harness import append_row, read_rows
from benchmarks.solver_runs import CMSA_TUNER
from instances import generate
from instances.files.sheets import write_sheet

_BACKLOGS = 5
_ITEMS = 500
_PREREQUISITES = 250
_PAIRS = 20  # of combinations, and as many of exclusions


def plan_backlogs(path: Path) -> None:
    """Add the rows that the CSV file lacks. Their seeds count from 1."""
    stored = len(read_rows(path))
    for seed in range(stored + 1, _BACKLOGS + 1):
        append_row(path, _plan_backlog(seed))


def print_backlogs(rows: pd.DataFrame) -> None:
    proved = (rows.status == "optimal").sum()
    seconds = f"{rows.seconds.min()} to {rows.seconds.max()} s"
    print(f"Backlogs of {_ITEMS} items: {proved} of {len(rows)} proved, in {seconds}")


def _plan_backlog(seed: int) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "backlog.csv"
        _write_backlog(file, seed)
        command = [*CMSA_TUNER, "solve", str(file), "--ratio=0.4", "--json"]

        began = time.monotonic()
        process = subprocess.run(command, capture_output=True, check=True)
        seconds = time.monotonic() - began

    result = json.loads(process.stdout)
    return {"seed": seed, "seconds": round(seconds, 2), "status": result["status"]}


def _write_backlog(file: Path, seed: int) -> None:
    """Items with half-point costs, values, prerequisites, combinations and exclusions."""
    instance = generate(f"p{_ITEMS}-{_ITEMS}-{_PREREQUISITES}:{seed}")

    # No item is in two of these pairs.
    shuffled = np.random.default_rng(seed).permutation(_ITEMS)
    combinations, exclusions = shuffled[: 4 * _PAIRS].reshape(2, _PAIRS, 2)

    columns = {
        "id": [f"R{item}" for item in range(_ITEMS)],
        "cost": [cost / 2 for cost in instance.costs],
        "value": list(instance.weights),
        "requires": _link_column(instance.prerequisites),
        "with": _link_column(combinations),
        "excludes": _link_column(exclusions),
    }
    write_sheet(file, list(columns), zip(*columns.values(), strict=True))


def _link_column(pairs: np.ndarray) -> list[str]:
    """For each item, the ids of the first items of the pairs in which it is second."""
    cells = [""] * _ITEMS
    for other, item in pairs:
        cells[item] += f" R{other}"

    return cells
