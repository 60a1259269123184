"""Rebuilding a study's files from its store."""

import shutil
import subprocess
import sys

import pytest

from tests.conftest import ROOT
from tuner import InputError, report
from tuner.execution.folders import open_for_writing


@pytest.mark.parametrize("name", ["quick", "confirm-flow", "selector", "replication"])
def test_committed_studies_still_open_and_rebuild(tmp_path, name):
    committed = ROOT / "studies/results" / name
    shutil.copy(committed / "runs.sqlite", tmp_path)

    report(tmp_path)

    for file in ("runs.csv", "best.json"):
        if (committed / file).exists():
            assert (tmp_path / file).read_text() == (committed / file).read_text()


def test_an_unknown_kind_of_study_gets_no_report(tmp_path):
    with open_for_writing(tmp_path, {"kind": "survey", "name": "x", "seed": 1}):
        pass

    with pytest.raises(InputError, match="unknown kind of study 'survey'"):
        report(tmp_path)

    assert not (tmp_path / "runs.csv").exists()
    assert not (tmp_path / "report.html").exists()


def test_importing_it_loads_neither_pandas_nor_matplotlib():
    program = "import sys, tuner.reports.writing; print(*sys.modules)"

    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()

    assert {"pandas", "matplotlib"}.isdisjoint(loaded)
