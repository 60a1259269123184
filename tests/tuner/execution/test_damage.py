"""A damaged store is called so by every command, and what survives beside it is left alone."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.studies import FUNCTION_MODULE, FUNCTION_STUDY, rows_of
from tuner import tune

PAGE = 4096

DAMAGES = {
    "emptied": lambda data: b"",
    "cut to one byte": lambda data: data[:1],
    "cut within its header": lambda data: data[:50],
    "cut by half": lambda data: data[: len(data) // 2],
    "cut by a page": lambda data: data[:-PAGE],
    "cut by one byte": lambda data: data[:-1],
    "zeroed": lambda data: bytes(len(data)),
    "a page zeroed": lambda data: data[:PAGE] + bytes(PAGE) + data[2 * PAGE :],
    "overwritten by text": lambda data: b"class,phase\n" * 500,
    "a run garbled": lambda data: data.replace(b'{"x": 1.0}', b'{"x"! 1.0}'),
    "a run undecodable": lambda data: data.replace(b'{"x": 1.0}', b'{"\xff": 1.0}'),
    "a note garbled": lambda data: data.replace(b'{"kind"', b'?"kind"'),
}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    (folder / "target.py").write_text(FUNCTION_MODULE)
    (folder / "study.toml").write_text(FUNCTION_STUDY)
    tune(folder / "study.toml", folder / "out", jobs=1)
    return folder


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_store_is_refused_and_nothing_changes(finished, tmp_path, refused, damage):
    out = shutil.copytree(finished / "out", tmp_path / "out")
    store = out / "runs.sqlite"
    store.write_bytes(DAMAGES[damage](store.read_bytes()))
    before = contents(out)

    study = ["tune", finished / "study.toml", "--out", out]
    for arguments in (study, [*study, "--dry-run"], ["report", out]):
        message = refused(*arguments)

        assert "runs.sqlite: is damaged" in message
        assert "resumes" not in message
        assert contents(out) == before


@pytest.mark.parametrize("table", ["runs", "notes"])
def test_a_store_that_has_lost_a_tables_rows_is_refused(finished, tmp_path, refused, table):
    out = shutil.copytree(finished / "out", tmp_path / "out")
    with closing(sqlite3.connect(out / "runs.sqlite", isolation_level=None)) as connection:
        connection.execute(f"DELETE FROM {table}")

    assert "is damaged" in refused("tune", finished / "study.toml", "--out", out)
    assert "is damaged" in refused("report", out)


def test_a_dry_run_refuses_results_without_a_store(finished, tmp_path, refused):
    shutil.copy(finished / "out/best.json", tmp_path)

    message = refused("tune", finished / "study.toml", "--out", tmp_path, "--dry-run")

    assert "has a best.json but no runs.sqlite" in message


def test_an_empty_store_by_itself_is_a_study_that_never_began(finished, tmp_path):
    (tmp_path / "runs.sqlite").touch()

    tune(finished / "study.toml", tmp_path, jobs=1)

    assert rows_of(tmp_path) == rows_of(finished / "out")
