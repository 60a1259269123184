"""Compiling, a machine with no cache folder, and solvers that never start."""

import json
import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conftest import ROOT
from tests.processes import wait_until
from tuner import SolverError, front, solve
from tuner.execution import process, supervisor
from tuner.execution.idle import close_idle_supervisors

SOLVE = ("solve", "a20-15-4", "--ratio=0.5", "--method=exact", "--json")
FRONT = ("front", "a20-15-4", "--json")
MEASURE = """
method = [{ method = "exact" }]
class = [{ name = "c", instances = ["a20-15-4:1..2"], ratio = 0.5, time = 60 }]
"""
HOLD_A_FOLDER = """
from tuner.nrp.solving.kernel_cache import cache_environment
assert cache_environment() == cache_environment()
print(cache_environment()["NUMBA_CACHE_DIR"], flush=True)
input()
"""


@pytest.fixture
def locked_down(tmp_path, monkeypatch):
    """A copy of the packages that can cache nowhere. Files stand in the folders' way, since root may write anywhere."""
    for package in ("instances", "cmsa", "tuner"):
        shutil.copytree(
            ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__")
        )
    for source in (tmp_path / "cmsa").rglob("__init__.py"):
        (source.parent / "__pycache__").touch()

    (tmp_path / "home").touch()
    (tmp_path / "temporary").mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    return tmp_path


def test_without_a_cache_folder_a_study_compiles_says_so_once_and_cleans_up(locked_down, command):
    (locked_down / "m.toml").write_text(MEASURE)

    done = command("measure", "m.toml", "--jobs=2", "--out=out")

    assert done.returncode == 0, done.stderr
    assert done.stderr.count("compiling the solvers") == 1
    assert "set NUMBA_CACHE_DIR" in done.stderr
    assert (locked_down / "out/runs.csv").read_text().count(",optimal,optimal,") == 2
    assert list((locked_down / "temporary").glob("cmsa-tuner-*")) == []


def test_the_temporary_folder_is_private_and_goes_even_after_a_kill(locked_down):
    line = [sys.executable, "-c", HOLD_A_FOLDER]
    with subprocess.Popen(
        line, cwd=locked_down, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as holder:
        folder = Path(holder.stdout.readline().strip())
        status = folder.stat()
        holder.kill()

    assert folder.parent == locked_down / "temporary"
    assert (stat.S_IMODE(status.st_mode), status.st_uid) == (0o700, os.getuid())
    wait_until(lambda: not folder.exists())


def test_a_warm_cache_says_nothing(command):
    command(*SOLVE)

    done = command(*SOLVE)

    assert json.loads(done.stdout)["status"] == "optimal"
    assert "compiling" not in done.stderr


@pytest.mark.parametrize("arguments", [SOLVE, FRONT])
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("import no_such_backend", "ModuleNotFoundError: No module named 'no_such_backend'"),
        ("import os; os.kill(os.getpid(), 9)", "the process ended with status -9 (Killed"),
    ],
)
def test_a_solver_that_never_started_gives_one_line_and_no_value(
    locked_down, command, arguments, damage, cause
):
    (locked_down / "cmsa/run.py").write_text(damage)

    done = command(*arguments)

    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith(f"cmsa-tuner: error: the solver never started: {cause}")
    assert len(done.stderr.splitlines()) == 1


def test_in_python_it_raises(monkeypatch):
    close_idle_supervisors()
    monkeypatch.setattr(process, "_LAUNCH", "raise SystemExit(3)")

    with pytest.raises(SolverError, match="never started"):
        solve("a20-15-4", ratio=0.5, method="exact")
    with pytest.raises(SolverError, match="never started"):
        front("a20-15-4")


def test_a_solver_that_hangs_while_loading_is_no_empty_release(monkeypatch):
    close_idle_supervisors()
    monkeypatch.setattr(process, "_LAUNCH", "import time; time.sleep(600)")
    monkeypatch.setattr(supervisor, "_START_SECONDS", 0.1)

    with pytest.raises(SolverError, match="hung while loading"):
        solve("a20-15-4", ratio=0.5, method="exact")
