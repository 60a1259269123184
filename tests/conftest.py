import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from benchmarks.harness import DATA_VARIABLE
from tuner.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# With a test on each core, the threads of a command's linear algebra only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

ROOT = Path(__file__).parents[1]
DATA = Path(os.environ.get(DATA_VARIABLE) or ROOT.parent / "shared/data").absolute()


@pytest.fixture(scope="session")
def data():
    if not DATA.is_dir():
        pytest.skip(f"set {DATA_VARIABLE} to the folder of the public data")
    return DATA


@pytest.fixture(autouse=True)
def undrawn(request, monkeypatch):
    """Unless a test is marked `whole`, a study in this process skips what takes most of its time.

    Pictures are composed and not rendered, there is no study.db, and its solver stays warm.
    """
    if request.node.get_closest_marker("whole"):
        return

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)
    monkeypatch.setattr("tuner.reports.maps._GRID_SIZE", 2)
    monkeypatch.setattr("tuner.search.study_db.write_study_db", lambda *_: None)
    monkeypatch.setattr("tuner.execution.pools.close_idle_supervisors", lambda: None)


@pytest.fixture
def command(tmp_path):
    """Run the real command in a scratch folder."""

    def run(*arguments):
        line = [sys.executable, "-m", "tuner", *map(str, arguments)]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


@pytest.fixture
def printed(capsys):
    """Run a command in this process, and return what it printed."""

    def run(*arguments):
        capsys.readouterr()
        assert main([str(argument) for argument in arguments]) == 0
        return capsys.readouterr()

    return run


@pytest.fixture
def refused(capsys, tmp_path, monkeypatch):
    """Run a command that must be refused, and return its one line."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        assert (status, out, len(err.splitlines())) == (2, "", 1), err
        return err

    return run
