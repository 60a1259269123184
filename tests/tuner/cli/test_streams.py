"""Closed pipes, full disks and control codes on standard output and error."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.conftest import ROOT
from tests.studies import FUNCTION_MODULE, FUNCTION_STUDY, written

FULL_DISK = Path("/dev/full")
BACKLOG = ROOT / "examples/backlog.csv"


@contextmanager
def closed_pipe():
    """One whose reader has left, as `head` does."""
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def run(folder, *arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE):
    """Unbuffered, so that the very first print fails."""
    line = [sys.executable, "-u", "-m", "tuner", *map(str, arguments)]
    return subprocess.run(line, cwd=folder, stdout=stdout, stderr=stderr, text=True, check=False)


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", BACKLOG, "--budget=60", "--method=guided", "--work=0.1"],
        ["front", "a8-6-2", "--time=1"],
    ],
    ids=["solve", "front"],
)
def test_files_are_written_although_the_reader_has_left(tmp_path, arguments):
    with closed_pipe() as pipe:
        ended = run(tmp_path, *arguments, "-o", "out.csv", stdout=pipe)

    assert ended.returncode == 141
    assert "Traceback" not in ended.stderr
    assert len((tmp_path / "out.csv").read_text().splitlines()) > 2


def test_a_closed_progress_pipe_does_not_stop_a_study(tmp_path):
    (tmp_path / "target.py").write_text(FUNCTION_MODULE)
    study = written(tmp_path, FUNCTION_STUDY)

    with closed_pipe() as pipe:
        ended = run(tmp_path, "tune", study, "--out=out", stderr=pipe)

    assert ended.returncode == 0
    assert "6/0/0" in ended.stdout


@pytest.mark.skipif(not FULL_DISK.exists(), reason="only Linux has a device that is always full")
@pytest.mark.parametrize("argument", ["methods", "--help"])
def test_a_full_disk_on_standard_output_gets_one_line(tmp_path, argument):
    with FULL_DISK.open("w") as full:
        ended = run(tmp_path, argument, stdout=full)

    cause = "standard output: cannot be written: No space left on device"
    assert (ended.returncode, ended.stderr) == (2, f"cmsa-tuner: error: {cause}\n")


def test_an_ids_control_codes_do_not_reach_the_terminal(tmp_path, printed, refused):
    backlog = tmp_path / "backlog.csv"
    arguments = ["solve", backlog, "--budget=10", "--method=guided", "--work=0.01"]

    backlog.write_text('id,cost,value\n"A\x1b[2J\x9bB\nC",1,5\n', encoding="utf-8")
    assert "Served: A [2J B C\n" in printed(*arguments).out

    assert "no [2Jfile" in refused("solve", "no\x1b[2Jfile", "--budget=1")


def test_a_log_has_each_note_and_each_bar_on_a_line_of_its_own(tmp_path, printed):
    (tmp_path / "target.py").write_text(FUNCTION_MODULE)
    study = written(tmp_path, FUNCTION_STUDY)

    log = printed("tune", study, "--out", tmp_path / "out", "--verbose").err

    assert "\r" not in log
    assert "\nclass =only <b>$: the winner is" in log
    assert log.endswith("runs, done\n")
