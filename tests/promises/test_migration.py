"""A store of format 1 that cannot resume is left as it was."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tuner import InputError, measure, tune

pytestmark = [
    pytest.mark.usefixtures("released"),
    pytest.mark.filterwarnings("ignore:class 'small'"),
]

STORE = Path("measure/runs.sqlite")


def test_a_refused_study_migrates_nothing():
    before = STORE.read_bytes()

    with pytest.raises(InputError, match="another study"):
        tune("tune-method/study.toml", "measure")

    assert STORE.read_bytes() == before


def test_a_migration_that_fails_midway_leaves_the_store_whole():
    # The last of the new columns is in the way, so the first two must be taken back.
    with closing(sqlite3.connect(STORE)) as connection:
        connection.execute("ALTER TABLE runs ADD COLUMN pace")
    before = STORE.read_bytes()

    with pytest.raises(InputError, match="duplicate column"):
        measure("measure/study.toml", "measure", jobs=1)

    assert STORE.read_bytes() == before
