"""Looking into a study's folder."""

import csv
import json
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

RELEASED = Path(__file__).parent / "released"


def query(folder, statement):
    address = Path(folder, "runs.sqlite").absolute().as_uri()
    with closing(sqlite3.connect(f"{address}?mode=ro", uri=True)) as connection:
        connection.row_factory = sqlite3.Row
        return [dict(row) for row in connection.execute(statement)]


def runs_of(folder):
    return query(folder, "SELECT * FROM runs ORDER BY rowid")


def notes_of(folder):
    notes = query(folder, "SELECT name, content FROM notes")
    return {note["name"]: json.loads(note["content"]) for note in notes}


def progress_on_resuming(function, *arguments, **options):
    """The runs that are done and their total. It stops there, before any run or picture."""
    seen = []

    def interrupt(progress):
        seen.append(progress)
        raise KeyboardInterrupt

    with suppress(KeyboardInterrupt):
        function(*arguments, **options, jobs=1, on_progress=interrupt)

    return seen[0].done, seen[0].total


def read_json(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def read_csv(path):
    with Path(path).open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def cut_to(new, old):
    """`new` without the keys that `old` lacks, at any depth, since a later release may add keys."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: cut_to(value, old[key]) for key, value in new.items() if key in old}

    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return [cut_to(*pair) for pair in zip(new, old, strict=True)]

    return new
