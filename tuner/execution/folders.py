"""Opening a study's folder: to start, to resume or to read."""

import fcntl
import logging
import re
import sqlite3
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from instances.files.errors import Argument, InputError
from tuner.execution import schema
from tuner.execution.damage import check_whole, checked_records, damaged, reporting_damage
from tuner.execution.definitions import (
    NO_CHANGES,
    Changes,
    Definition,
    extended_definition,
    outdated_labels,
)
from tuner.execution.rows import Row
from tuner.execution.schema import FILE_NAME, NO_FORMAT
from tuner.execution.store import Store
from tuner.version import environment
from tuner.wording import RESUMING, counted

_DERIVED_FILES = ("runs.csv", "best.json", "study.db", "report.html")
_NAME_LENGTH = 100

_logger = logging.getLogger(__name__)


def folder_for(name: str, out: str | Path | None) -> Path:
    """`out`, or else a folder under results/ that is named after the study."""
    if out is not None:
        return Path(out)

    safe_name = re.sub(r"[^\w.-]+", "-", name).strip(".")[:_NAME_LENGTH]
    return Path("results", safe_name or "study")


@contextmanager
def open_for_writing(
    folder: Path, definition: Definition, changes: Changes = NO_CHANGES
) -> Iterator[Store]:
    """Start a study or resume it, as the folder's only writer. An older format is migrated.

    Args:
        folder: Made if need be.
        definition: All that fixes the study, which must match the stored one.
        changes: The ways in which it may differ all the same.

    Raises:
        InputError: If the folder is in use, holds another study, is damaged, or cannot be written.
    """
    with _storage_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        _check_nothing_is_overwritten(folder)

        with _locked(folder), _connected(folder) as connection:
            yield _prepared_store(folder, connection, definition, changes)


@contextmanager
def open_for_reading(folder: Path) -> Iterator[Store]:
    with _storage_errors(folder):
        if not (folder / FILE_NAME).is_file():
            raise InputError(f"{folder}: is not a study folder: it has no {FILE_NAME}")

        with _connected(folder) as connection:
            store = _existing_store(folder, connection)
            if store is None or store.definition is None:
                raise InputError(f"{folder}: the study has not started yet")

            yield store


def check_resumable(folder: Path, definition: Definition, changes: Changes = NO_CHANGES) -> None:
    """Refuse now, without writing, what `open_for_writing` would refuse as changed."""
    stored, rows = resumed_study(folder)
    if stored:
        outdated = outdated_labels(folder, stored, definition, changes)
        extended_definition(folder, stored, definition, changes, outdated)
        _log_replacements(folder, rows, changes, outdated, "would discard")


def _log_replacements(
    folder: Path, rows: Collection[Row], changes: Changes, outdated: list[str], verb: str
) -> None:
    for label in changes.replaced:
        runs = counted(sum(row.label == label for row in rows), "run")

        if label in outdated:
            _logger.info("%s: %s the %s of %s", folder, verb, runs, label)
        elif any(row.label == label for row in rows):
            advice = "if its code has changed, give it a new label and replace the old one"
            _logger.info("%s: %s is as it was, and keeps its %s; %s", folder, label, runs, advice)


def resumed_definition(folder: Path) -> Definition:
    """What a folder's runs were made for; empty where it has none."""
    definition, _ = resumed_study(folder)
    return definition


def resumed_study(folder: Path) -> tuple[Definition, list[Row]]:
    """That definition, and the runs."""
    with _storage_errors(folder):
        if not (folder / FILE_NAME).is_file():
            _check_nothing_is_overwritten(folder)
            return {}, []

        with _connected(folder) as connection:
            store = _existing_store(folder, connection)
            if store is None or not store.rows:
                return {}, []

            return store.definition, list(store.rows.values())


def _connected(folder: Path) -> closing[sqlite3.Connection]:
    with reporting_damage(folder):
        return closing(schema.connect(folder))


def _existing_store(folder: Path, connection: sqlite3.Connection) -> Store | None:
    """None if it was never begun. A damaged one is refused."""
    with reporting_damage(folder):
        if schema.format_of(connection, folder) != NO_FORMAT:
            check_whole(folder, connection)
            return checked_records(Store(folder, connection))

    # A study that was killed as it began leaves an empty store too, but nothing beside it.
    if survivor := _first_derived_file(folder):
        raise damaged(folder, f"it holds no study, though {survivor} stands beside it")

    return None


def _prepared_store(
    folder: Path, connection: sqlite3.Connection, definition: Definition, changes: Changes
) -> Store:
    store = _existing_store(folder, connection)
    if store is None:
        schema.create_tables(connection)
        store = Store(folder, connection)

    if store.rows:
        _logger.debug("%s: resuming, with %d runs stored", folder, len(store.rows))
    else:
        # There is nothing to lose, so a study that failed to start may be mended.
        store.clear_notes()
        store.write_note("definition", definition)

    outdated = outdated_labels(folder, store.definition, definition, changes)
    extended = extended_definition(folder, store.definition, definition, changes, outdated)

    # Only now, so that a study that is refused changes nothing.
    found_format = schema.format_of(connection, folder)
    if found_format < schema.FORMAT:
        _logger.debug("%s: migrating the store from format %d", folder, found_format)
        schema.migrate(connection, found_format)

    _log_replacements(folder, store.rows.values(), changes, outdated, "discarding")
    if outdated:
        store.discard(outdated, extended)
    elif extended != store.definition:
        store.write_note("definition", extended)

    environments = store.note("environments", [])
    if environment() not in environments:
        store.write_note("environments", [*environments, environment()])

    return store


def _check_nothing_is_overwritten(folder: Path) -> None:
    if (folder / FILE_NAME).exists():
        return

    if survivor := _first_derived_file(folder):
        cause = f"has a {survivor} but no {FILE_NAME} to resume from"
        raise InputError(f"{folder}: {cause}; choose another ", Argument("out"))


def _first_derived_file(folder: Path) -> str | None:
    return next((name for name in _DERIVED_FILES if (folder / name).exists()), None)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    with (folder / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            cause = "another process is running a study in this folder"
            raise InputError(f"{folder}: {cause}") from None

        yield


@contextmanager
def _storage_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{folder}: cannot be used: {cause}; {RESUMING}") from None
