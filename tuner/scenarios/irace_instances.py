"""Where an irace scenario's instances are."""

import os
import warnings
from pathlib import Path

from instances.files.errors import InputError
from instances.files.text import read_text
from tuner.scenarios.instances import Entry, entries_in, words_in
from tuner.scenarios.options import Options, absolute, exists
from tuner.study.space_files.declarations import Line, lines_of
from tuner.study.space_files.switches import plain_text

_OLD_DEFAULT = "Instances"  # version 3's trainInstancesDir; version 4 has none


def training_entries(options: Options) -> list[Entry]:
    entries = _entries(options, "instances", "trainInstancesDir", "trainInstancesFile")

    old_folder = options.path.parent / _OLD_DEFAULT
    may_be_old = options.given.keys().isdisjoint({"trainInstancesDir", "instances"})
    if may_be_old and old_folder.is_dir():
        if not entries:
            return entries_in(old_folder)

        if exists(old_folder / entries[0].location) and not entries[0].location.startswith("/"):
            cause = f"the instances are taken from {old_folder}, as in irace 3"
            warnings.warn(f"{options.path}: {cause}", stacklevel=1)
            return _listed(options.existing("trainInstancesFile", options.path.parent), old_folder)

    if not entries:
        raise InputError(
            f"{options.path}: names no instances, and {old_folder} is not found; "
            "give trainInstancesDir or trainInstancesFile"
        )

    return entries


def testing_entries(options: Options) -> list[Entry]:
    return _entries(options, "testInstances", "testInstancesDir", "testInstancesFile")


def _entries(options: Options, vector_key: str, folder_key: str, file_key: str) -> list[Entry]:
    home = options.path.parent

    if vector_key in options:
        place = options.place(vector_key)
        values = options.given[vector_key].values
        return [_entry(Line(place, plain_text(value)), None) for value in values]

    if file_key in options:
        folder = options.located(folder_key, home) if folder_key in options else None
        return _listed(options.existing(file_key, home), folder)

    if folder_key in options:
        return entries_in(options.existing(folder_key, home))

    return []


def _listed(path: Path, folder: Path | None) -> list[Entry]:
    entries = [_entry(line, folder) for line in lines_of(path, read_text(path))]
    if not entries:
        raise InputError(f"{path}: lists no instance")

    return entries


def _entry(line: Line, folder: Path | None) -> Entry:
    """irace puts the folder before the line, whatever that holds, and a shell reads the result."""
    words = words_in(os.path.expandvars(line.text), line.place)
    if not words:
        raise InputError(f"{line.place}: names no instance")

    first, *arguments = words
    if folder is None:
        return Entry(line.place, os.path.expanduser(first), tuple(arguments))  # noqa: PTH111

    return Entry(line.place, f"{absolute(folder)}/{first}", tuple(arguments))
