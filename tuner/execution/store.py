"""A study folder's SQLite store: the truth from which every table, winner and report derives."""

import fcntl
import json
import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any

from instances.errors import InputError
from tuner.execution.tasks import Row
from tuner.study.tables import check_format
from tuner.version import environment

FORMAT = 2
FILE_NAME = "runs.sqlite"
_COLUMNS = [column.name for column in fields(Row)]
_ADDED_IN_FORMAT_2 = ("work", "work_spent", "pace")
_AS_JSON = ("params", "features", "trace")
_SCHEMA = f"""
    BEGIN;
    CREATE TABLE runs ({", ".join(_COLUMNS)}, PRIMARY KEY (key));
    CREATE TABLE notes (name PRIMARY KEY, content);
    PRAGMA user_version = {FORMAT};
    COMMIT;
"""


class Store:
    """Runs by key, and JSON notes by name. Each write is committed at once."""

    def __init__(self, folder: Path, connection: sqlite3.Connection) -> None:
        self.folder, self._connection = folder, connection
        self.rows: dict[str, Row] = {}

        # Whatever columns it has: an older format is read as it is, and its rows take the defaults for the rest.
        found = connection.execute("SELECT * FROM runs ORDER BY rowid")
        columns = [description[0] for description in found.description]
        for values in found:
            cells: dict[str, Any] = dict(zip(columns, values, strict=True))
            self.rows[cells["key"]] = Row(**cells | {name: json.loads(cells[name]) for name in _AS_JSON})

    @property
    def definition(self) -> dict[str, Any]:
        return self.note("definition")

    def ordered_rows(self) -> list[Row]:
        """In an order that does not depend on which run ended first."""
        return sorted(self.rows.values(), key=_place)

    def add(self, rows: Sequence[Row]) -> None:
        with self._connection:
            self._connection.execute("BEGIN")
            for row in rows:
                values = [json.dumps(value) if name in _AS_JSON else value for name, value in vars(row).items()]
                self._connection.execute(f"INSERT INTO runs VALUES ({', '.join('?' * len(values))})", values)
        self.rows |= {row.key: row for row in rows}

    def note(self, name: str, default: Any = None) -> Any:
        found = self._connection.execute("SELECT content FROM notes WHERE name = ?", [name]).fetchone()
        return default if found is None else json.loads(found[0])

    def write_note(self, name: str, content: Any) -> None:
        self._connection.execute("INSERT OR REPLACE INTO notes VALUES (?, ?)", [name, json.dumps(content)])


def folder_for(name: str, out: str | Path | None) -> Path:
    return Path("results", re.sub(r"[^\w.-]+", "-", name).strip(".")[:100] or "study") if out is None else Path(out)


@contextmanager
def open_for_writing(folder: Path, definition: dict[str, Any], extensible: Sequence[str] = ()) -> Iterator[Store]:
    """Start a study or resume it, as the folder's only writer. A store of an older format is migrated.

    Args:
        folder: Made if need be.
        definition: All that fixes the study, which must match the stored one.
        extensible: The tables of the definition that may gain entries.

    Raises:
        InputError: If the folder is in use, holds another study, or cannot be written.
    """
    with _storage_errors(folder), ExitStack() as stack:
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / FILE_NAME).exists():
            for name in ("runs.csv", "best.json", "study.db", "report.html"):
                if (folder / name).exists():
                    raise InputError(f"{folder}: has a {name} but no {FILE_NAME} to resume from; choose another --out")
        try:
            fcntl.flock(stack.enter_context((folder / "lock").open("w")), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{folder}: another process is running a study in this folder") from None
        connection = stack.enter_context(closing(_connect(folder)))
        if _format_of(connection, folder) == 0:
            connection.executescript(_SCHEMA)
        store = Store(folder, connection)
        if not store.rows:  # nothing to lose, so a study that failed to start may be mended
            connection.execute("DELETE FROM notes")
            store.write_note("definition", definition)

        extended = _extended(folder, store.definition, definition, extensible)
        if _format_of(connection, folder) == 1:  # only now, so that a study that is refused changes nothing
            _migrate_to_format_2(connection)

        if extended != store.definition:
            store.write_note("definition", extended)
        if environment() not in (known := store.note("environments", [])):
            store.write_note("environments", [*known, environment()])
        yield store


@contextmanager
def open_for_reading(folder: Path) -> Iterator[Store]:
    with _storage_errors(folder):
        if not (folder / FILE_NAME).is_file():
            raise InputError(f"{folder}: is not a study folder: it has no {FILE_NAME}")
        with closing(_connect(folder)) as connection:
            if _format_of(connection, folder) == 0 or (store := Store(folder, connection)).definition is None:
                raise InputError(f"{folder}: the study has not started yet")
            yield store


def check_resumable(folder: Path, definition: dict[str, Any], extensible: Sequence[str] = ()) -> None:
    """Refuse now, without writing, what `open_for_writing` would refuse as changed."""
    if stored := resumed_definition(folder):
        _extended(folder, stored, definition, extensible)


def resumed_definition(folder: Path) -> dict[str, Any]:
    """What a folder's runs were made for; empty where it has none."""
    with _storage_errors(folder):
        if (folder / FILE_NAME).is_file():
            with closing(_connect(folder)) as connection:
                if _format_of(connection, folder) and (store := Store(folder, connection)).rows:
                    return store.definition
    return {}


def _extended(
    folder: Path, stored: dict[str, Any], definition: dict[str, Any], extensible: Sequence[str]
) -> dict[str, Any]:
    """The stored definition with the new entries of its extensible tables. Any other difference is refused."""
    old, new = dict(stored), json.loads(json.dumps(definition))
    for name in old.keys() & extensible:
        new[name] = old[name] | new[name]
        old[name] = new[name] | old[name]
    if change := _first_difference(old, new, []):
        raise InputError(f"{folder}: holds runs of another study: {change}; undo that, or choose another --out")
    return old


def _migrate_to_format_2(connection: sqlite3.Connection) -> None:
    """In one transaction, so that a kill or a full disk leaves format 1 whole."""
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        for column in _ADDED_IN_FORMAT_2:
            connection.execute(f"ALTER TABLE runs ADD COLUMN {column}")
        connection.execute("PRAGMA user_version = 2")


def _place(row: Row) -> tuple[object, ...]:
    return row.cls, row.phase == "test", row.instance, row.ratio or 0, row.limit or 0, row.seed, row.label


def _connect(folder: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(folder / FILE_NAME, timeout=60, isolation_level=None)
    connection.execute("PRAGMA synchronous = NORMAL")  # no write-ahead log: it fails on clusters' network disks
    return connection


def _format_of(connection: sqlite3.Connection, folder: Path) -> int:
    found = connection.execute("PRAGMA user_version").fetchone()[0]
    check_format(str(folder / FILE_NAME), found, FORMAT)
    return found


@contextmanager
def _storage_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"{folder}: cannot be used: {cause}; stored runs are kept, and the same command resumes"
        ) from None


def _first_difference(old: Any, new: Any, path: list[str]) -> str | None:
    place = ".".join(path)
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            if key not in old or key not in new:
                return f"{key} was {'added to' if key in new else 'removed from'} {place or 'it'}"
            if change := _first_difference(old[key], new[key], [*path, key]):
                return change
        return None
    if old == new:
        return None
    is_digest = isinstance(old, str) and len(old) == 64
    return f"the content of {place} changed" if is_digest else f"{place} changed from {old!r:.60} to {new!r:.60}"
