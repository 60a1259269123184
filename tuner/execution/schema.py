"""The format of runs.sqlite, and its migration."""

import sqlite3
from dataclasses import fields
from pathlib import Path

from instances.files.tables import check_format
from tuner.execution.rows import Row

FILE_NAME = "runs.sqlite"
FORMAT = 4
NO_FORMAT = 0  # of a file that has no tables yet

COLUMNS = [column.name for column in fields(Row)]
JSON_COLUMNS = ("params", "features", "trace")
_COLUMNS_ADDED_IN: dict[int, tuple[str, ...]] = {
    2: ("work", "work_spent", "pace"),
    3: ("worker",),
    4: (),  # only the notes differ: a race may use some of its instances, in another order
}

_LOCK_SECONDS = 60
_SCHEMA = f"""
    BEGIN;
    CREATE TABLE runs ({", ".join(COLUMNS)}, PRIMARY KEY (key));
    CREATE TABLE notes (name PRIMARY KEY, content);
    PRAGMA user_version = {FORMAT};
    COMMIT;
"""


def connect(folder: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(folder / FILE_NAME, timeout=_LOCK_SECONDS, isolation_level=None)

    # No write-ahead log: it fails on clusters' network disks.
    connection.execute("PRAGMA synchronous = NORMAL")
    return connection


def format_of(connection: sqlite3.Connection, folder: Path) -> int:
    """The store's format. One from a newer release is refused."""
    (found,) = connection.execute("PRAGMA user_version").fetchone()
    check_format(str(folder / FILE_NAME), found, FORMAT)
    return found


def create_tables(connection: sqlite3.Connection) -> None:
    connection.executescript(_SCHEMA)


def migrate(connection: sqlite3.Connection, found_format: int) -> None:
    """In one transaction, so that a kill or a full disk leaves the older format whole."""
    with connection:
        connection.execute("BEGIN IMMEDIATE")

        for newer_format in range(found_format + 1, FORMAT + 1):
            for column in _COLUMNS_ADDED_IN[newer_format]:
                connection.execute(f"ALTER TABLE runs ADD COLUMN {column}")

        connection.execute(f"PRAGMA user_version = {FORMAT}")
