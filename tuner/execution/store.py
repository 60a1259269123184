"""A study's store: the truth from which every table, winner and report derives."""

import json
import sqlite3
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tuner.execution.definitions import Definition
from tuner.execution.rows import Row
from tuner.execution.schema import COLUMNS, JSON_COLUMNS
from tuner.execution.tasks import TEST

_INSERT_RUN = f"INSERT INTO runs VALUES ({', '.join('?' for _ in COLUMNS)})"


class Store:
    """Runs by key, and JSON notes by name. Each write is committed at once."""

    def __init__(self, folder: Path, connection: sqlite3.Connection) -> None:
        self.folder = folder
        self._connection = connection
        self.rows = {row.key: row for row in _read_rows(connection)}

    @property
    def definition(self) -> Definition:
        return self.note("definition")

    def ordered_rows(self) -> list[Row]:
        """In an order that does not depend on which run ended first."""
        return sorted(self.rows.values(), key=_sort_key)

    def add(self, rows: Sequence[Row]) -> None:
        with self._connection:
            self._connection.execute("BEGIN")
            self._connection.executemany(_INSERT_RUN, map(_cells_of, rows))

        self.rows |= {row.key: row for row in rows}

    def discard(self, labels: Sequence[str], definition: Definition) -> None:
        """Remove these labels' runs, in one transaction with the definition that lacks them."""
        kept = {key: row for key, row in self.rows.items() if row.label not in labels}

        with self._connection:
            self._connection.execute("BEGIN")
            statement = "DELETE FROM runs WHERE label = ?"
            self._connection.executemany(statement, [[label] for label in labels])

            self.write_note("definition", definition)
            self.write_note("planned", len(kept))

        self.rows = kept

    def note(self, name: str, default: Any = None) -> Any:
        statement = "SELECT content FROM notes WHERE name = ?"
        found = self._connection.execute(statement, [name]).fetchone()
        return default if found is None else json.loads(found[0])

    def write_note(self, name: str, content: Any) -> None:
        statement = "INSERT OR REPLACE INTO notes VALUES (?, ?)"
        self._connection.execute(statement, [name, json.dumps(content)])

    def clear_notes(self) -> None:
        self._connection.execute("DELETE FROM notes")


def _read_rows(connection: sqlite3.Connection) -> list[Row]:
    """An older format is read as it is, and its rows take the defaults for what it lacks."""
    found = connection.execute("SELECT * FROM runs ORDER BY rowid")
    columns = [description[0] for description in found.description]

    rows = []
    for values in found:
        cells: dict[str, Any] = dict(zip(columns, values, strict=True))
        for name in JSON_COLUMNS:
            cells[name] = json.loads(cells[name])

        rows.append(Row(**cells))

    return rows


def _cells_of(row: Row) -> list[Any]:
    cells = dict(vars(row))
    for name in JSON_COLUMNS:
        cells[name] = json.dumps(cells[name])

    return [cells[name] for name in COLUMNS]


def _sort_key(row: Row) -> tuple[object, ...]:
    is_test = row.phase == TEST
    return row.cls, is_test, row.instance, row.ratio or 0, row.limit or 0, row.seed, row.label
