"""Telling a damaged store from a sound one, before anything is read from it or written to it."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from instances.files.errors import InputError
from tuner.execution.schema import FILE_NAME
from tuner.execution.store import Store

# SQLITE_ERROR is a missing table.
_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
_PRIMARY_CODE_MASK = 0xFF


def damaged(folder: Path, cause: object) -> InputError:
    return InputError(
        f"{folder / FILE_NAME}: is damaged ({cause!s:.100}), so the study cannot be read or "
        "resumed; the folder is left as it is: restore the file from a copy, or start a new folder"
    )


@contextmanager
def reporting_damage(folder: Path) -> Iterator[None]:
    """Around the reading of a store. A locked or unreadable file is no damage, and passes on."""
    try:
        yield
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", None)  # undecodable text has none
        if code is not None and (code & _PRIMARY_CODE_MASK) not in _DAMAGE_CODES:
            raise

        raise damaged(folder, error) from None
    except (json.JSONDecodeError, TypeError, UnicodeDecodeError):
        raise damaged(folder, "one of its records cannot be read") from None


def check_whole(folder: Path, connection: sqlite3.Connection) -> None:
    """Refuse a store that is cut short, or whose pages or notes do not parse."""
    with connection:
        connection.execute("BEGIN")  # so that a running study cannot grow the file meanwhile
        (page_count,) = connection.execute("PRAGMA page_count").fetchone()
        (page_size,) = connection.execute("PRAGMA page_size").fetchone()

        # SQLite itself would fill the missing end of the last page with zeros.
        if (folder / FILE_NAME).stat().st_size < page_count * page_size:
            raise damaged(folder, "it is cut short")

        (finding,) = connection.execute("PRAGMA quick_check(1)").fetchone()
        if finding != "ok":
            raise damaged(folder, "some of its pages are malformed")

        for (content,) in connection.execute("SELECT content FROM notes"):
            json.loads(content)


def checked_records(store: Store) -> Store:
    """The store, unless it has lost its definition or all its runs."""
    if store.rows and store.definition is None:
        raise damaged(store.folder, "it has runs, and no study that they belong to")

    if not store.rows and store.note("results"):
        raise damaged(store.folder, "it has results, and no runs")

    return store
