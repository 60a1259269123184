"""Folders that commit 6270ed0 stored, in format 1: a finished tuning study, and half of a measurement."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.conftest import ROOT
from tuner import InputError, measure, report, tune
from tuner.cli.main import main
from tuner.execution import schema

RELEASED = ROOT / "tests/released"

pytestmark = pytest.mark.filterwarnings("ignore:class 'small'")


def released(name, folder):
    shutil.copy(RELEASED / f"{name}-1.sqlite", folder / "runs.sqlite")
    return RELEASED / f"{name}-1.toml"


def query(folder, statement):
    with closing(sqlite3.connect(folder / "runs.sqlite")) as connection:
        return connection.execute(statement).fetchall()


def runs_of(folder):
    return query(folder, "SELECT key, score, seconds, params, trace FROM runs ORDER BY rowid")


@pytest.mark.parametrize("name", ["tune", "measure"])
def test_reading_leaves_the_store_as_it_was(tmp_path, name):
    study = released(name, tmp_path)
    before = (tmp_path / "runs.sqlite").read_bytes()

    report(tmp_path)
    assert main([name, str(study), "--out", str(tmp_path), "--dry-run"]) == 0

    assert (tmp_path / "runs.sqlite").read_bytes() == before
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 1 + len(runs_of(tmp_path))


def test_a_finished_study_resumes_with_no_run(tmp_path):
    study = released("tune", tmp_path)
    before = runs_of(tmp_path)
    report(tmp_path)
    best = json.loads((tmp_path / "best.json").read_text())

    tune(study, tmp_path, jobs=1)

    assert runs_of(tmp_path) == before
    assert json.loads((tmp_path / "best.json").read_text()) == best
    assert query(tmp_path, "PRAGMA user_version") == [(2,)]


def test_a_half_finished_study_makes_only_the_other_half(tmp_path):
    study = released("measure", tmp_path)
    before = runs_of(tmp_path)

    measure(study, tmp_path, jobs=1)

    assert runs_of(tmp_path)[:6] == before
    assert query(tmp_path, "SELECT pace > 0 FROM runs ORDER BY rowid") == [(None,)] * 6 + [(1,)] * 6


def test_a_refused_study_migrates_nothing(tmp_path):
    released("measure", tmp_path)
    before = (tmp_path / "runs.sqlite").read_bytes()

    with pytest.raises(InputError, match="another study"):
        tune(RELEASED / "tune-1.toml", tmp_path)

    assert (tmp_path / "runs.sqlite").read_bytes() == before


def test_a_migration_that_fails_midway_leaves_format_1_whole(tmp_path, monkeypatch):
    study = released("measure", tmp_path)
    before = (tmp_path / "runs.sqlite").read_bytes()

    with monkeypatch.context() as patch, pytest.raises(InputError, match="duplicate column"):
        patch.setattr(schema, "_ADDED_IN_FORMAT_2", ("work", "work"))
        measure(study, tmp_path, jobs=1)

    assert (tmp_path / "runs.sqlite").read_bytes() == before
    measure(study, tmp_path, jobs=1)
    assert len(runs_of(tmp_path)) == 12
