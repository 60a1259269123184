"""Instances that only a user's own target can read: files, names, and their own arguments."""

import hashlib
import re
import shlex
import warnings
from pathlib import Path

from instances.files.errors import InputError
from instances.files.seed_ranges import expand_seeds
from tuner.study.sources import ListedLine, NumberedInstance, Source, matching_paths

_EXTENSION = re.compile(r"\.[A-Za-z]\w{0,5}$")
_PATH_STARTS = ("/", "./", "../", "~")


def opaque_sources(entries: list[str], folder: Path) -> list[Source]:
    """Files where they exist, and otherwise mere names. A file's arguments may follow it."""
    sources = []
    names = []
    has_files = False

    for entry in entries:
        if isinstance(entry, NumberedInstance):
            sources.append(Source(str(entry), str(entry), location=entry))
        elif files := _files(entry, (), folder) or _files_with_arguments(entry, folder):
            sources += files
            has_files = True
        elif "*" in entry or "?" in entry:
            raise InputError(f"{entry!r} matches no file in {folder}")
        else:
            names.append(entry)
            sources += _names(entry)

    _check_are_no_lost_files(names, folder, has_files)
    return sources


def _names(entry: str) -> list[Source]:
    first, *arguments = _words(entry) if isinstance(entry, ListedLine) else [entry]

    sources = []
    for location in expand_seeds(first):
        name = f"{location} {shlex.join(arguments)}" if arguments else location
        sources.append(Source(name, name, location, arguments=tuple(arguments)))

    return sources


def _files_with_arguments(entry: str, folder: Path) -> list[Source]:
    file, *arguments = _words(entry)
    return _files(file, tuple(arguments), folder)


def _words(entry: str) -> list[str]:
    """As a shell splits it; or itself, if it is blank or a quote is not closed."""
    try:
        return shlex.split(entry) or [entry]
    except ValueError:
        return [entry]


def _files(pattern: str, arguments: tuple[str, ...], folder: Path) -> list[Source]:
    sources = []
    for name, path in matching_paths(pattern, folder).items():
        digest = content_digest(Path(path))

        # The same file with other arguments is another instance.
        if arguments:
            name = f"{name} {shlex.join(arguments)}"
            digest = hashlib.sha256(shlex.join([digest, *arguments]).encode()).hexdigest()

        sources.append(Source(name, digest, path, arguments=arguments))

    return sources


def _check_are_no_lost_files(names: list[str], folder: Path, has_files: bool) -> None:
    """A name that can only be meant as a file is refused. One that may be gets a warning."""
    doubtful = []
    for name in names:
        first_word = name.partition(" ")[0]
        signs_of_a_path = ["/" in first_word, has_extension(first_word)]
        if "://" in first_word or not any(signs_of_a_path):
            continue

        if has_files or all(signs_of_a_path) or first_word.startswith(_PATH_STARTS):
            raise InputError(f"the instance {name!r} is not found in {folder}")

        doubtful.append(name)

    if doubtful:
        others = f", as do {len(doubtful) - 1} more" if len(doubtful) > 1 else ""
        warnings.warn(
            f"the instance {doubtful[0]!r} looks like a file{others}, but is not found in "
            f"{folder}; the target gets the name as it is",
            stacklevel=1,
        )


def has_extension(name: str) -> bool:
    return _EXTENSION.search(name) is not None


def content_digest(path: Path) -> str:
    """Of a file, or of all the files in a folder."""
    parts = sorted(path.rglob("*")) if path.is_dir() else [path]

    digest = hashlib.sha256()
    for part in parts:
        try:
            if part.is_file():
                with part.open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
        except OSError as error:
            raise InputError(f"{part}: cannot be read: {error.strerror}") from None

    return digest.hexdigest()
