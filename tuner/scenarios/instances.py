"""The instances that a scenario lists. Like their tools, we take any name for one."""

import hashlib
import os
import shlex
import warnings
from dataclasses import dataclass
from pathlib import Path

from instances.files.errors import InputError
from tuner.scenarios.options import absolute, exists
from tuner.study.opaque_sources import content_digest, has_extension
from tuner.study.sources import Source


@dataclass(frozen=True)
class Entry:
    place: str  # where it is listed
    location: str  # as the runner is given it
    arguments: tuple[str, ...] = ()


def entries_in(folder: Path, *, suffix: str = "") -> list[Entry]:
    """Its files at any depth, in order. As in irace, links are followed, and hidden ones left."""
    paths: list[str] = []
    for parent, folders, files in os.walk(absolute(folder), followlinks=True):
        folders[:] = [name for name in folders if not name.startswith(".")]
        paths += [f"{parent}/{name}" for name in files if not name.startswith(".")]

    entries = [Entry(str(folder), path) for path in sorted(paths) if path.endswith(suffix)]
    if not entries:
        raise InputError(f"{folder}: is not a folder with instances in it")

    return entries


def words_in(text: str, place: str) -> list[str]:
    """As a shell splits them."""
    try:
        return shlex.split(text)
    except ValueError:
        raise InputError(f"{place}: a quote is not closed") from None


def sources_of(entries: list[Entry], working_folder: Path, home: Path) -> list[Source]:
    """The runner starts in `working_folder`. Names are from `home`, the scenario's folder."""
    _check_none_is_lost(entries, working_folder)
    return [_source(entry, working_folder, home) for entry in entries]


def _path_of(entry: Entry, working_folder: Path) -> Path:
    return absolute(working_folder / entry.location)


def _source(entry: Entry, working_folder: Path, home: Path) -> Source:
    words = [entry.location, *entry.arguments]
    stored = [os.path.relpath(word, home) if word.startswith("/") else word for word in words]

    # An empty file is a mere name too, and only that tells it from the others.
    content = stored[0]
    path = _path_of(entry, working_folder)
    if exists(path) and path.stat().st_size:
        content = content_digest(path)

    digest = hashlib.sha256(os.fsencode(shlex.join([content, *stored[1:]]))).hexdigest()
    return Source(" ".join(stored), digest, entry.location, arguments=entry.arguments)


def _check_none_is_lost(entries: list[Entry], working_folder: Path) -> None:
    """A runner may add a folder or an ending of its own, so a doubtful name is only warned of."""
    missing = [entry for entry in entries if not exists(_path_of(entry, working_folder))]
    lost = [entry for entry in missing if "/" in entry.location or has_extension(entry.location)]
    if not lost:
        return

    first = lost[0]
    cause = f"{first.place}: the instance {_path_of(first, working_folder)} is not found"

    is_whole_path = first.location.startswith("/") and has_extension(first.location)
    if is_whole_path or len(missing) < len(entries):
        raise InputError(cause)

    warnings.warn(f"{cause}, nor any other; the runner gets their names as they are", stacklevel=1)
