"""The command `solve`."""

import json
import subprocess
import sys

import pytest

import tuner
from tests.conftest import ROOT
from tuner import solve

KEYS = {
    "value",
    "cost",
    "budget",
    "bound",
    "gap",
    "status",
    "stop",
    "method",
    "params",
    "seconds",
    "iterations",
    "customers",
    "requirements",
}


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["--method=exact", "--set", "solver=highs"],
        ["--params=tuned", "--iterations=1", "--plot=p.png"],
    ],
)
def test_solve_prints_one_json_document_that_an_outside_checker_accepts(command, tmp_path, flags):
    assert command("generate", "a40-30-12:3", "-o", "in.txt").returncode == 0
    done = command("solve", "in.txt", "--ratio", "0.4", "--json", *flags)
    answer = json.loads(done.stdout)
    assert answer.keys() >= KEYS and ("auto chose" in done.stderr) == (not flags)
    best = tuner.solve("a40-30-12:3", ratio=0.4, method="exact").value
    assert 0 < answer["value"] <= best and (answer["status"] == "optimal") == (
        answer["bound"] == answer["value"]
    )
    assert "--plot=p.png" not in flags or (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    if (checker := ROOT.parent / "shared/check.py").exists():
        line = [sys.executable, checker, tmp_path / "in.txt", "--ratio=0.4", f"--known={best}"]
        subprocess.run(line, input=done.stdout, text=True, check=True)


def test_solve_counts_work_and_repeats(printed):
    line = ("solve", "b2000-1500-1500", "--ratio=0.3", "--work=0.05", "--json")

    first = printed(*line)
    answer = json.loads(first.out)
    again = solve("b2000-1500-1500", ratio=0.3, work=0.05, threads=2)

    assert (answer["method"], answer["stop"], answer["pace"], answer["repeatable"]) == (
        "guided",
        "work",
        None,
        True,
    )
    assert (again.requirements, again.work) == (answer["requirements"], answer["work"])
    assert answer["work"] == pytest.approx(0.05, rel=0.5)
    assert {len(point) for point in answer["trace"]} == {3}
    assert " units |" in first.err
