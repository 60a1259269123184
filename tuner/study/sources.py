"""The instances that a study names: generated names, files and globs."""

import glob
import hashlib
import os
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from instances.errors import InputError
from instances.generator import generate
from instances.loading import parse
from instances.model import Instance
from instances.names import expand_seeds, is_generated_name
from instances.text import read_text


@dataclass(frozen=True)
class Source:
    """An instance as a worker gets it. It carries a file's text, so workers need no shared disk."""

    name: str  # as results show it: the same wherever the study is started from
    digest: str  # of the content
    location: str = field(compare=False)  # what `solve` or a user's target is given
    text: str | None = field(default=None, repr=False, compare=False)

    def instance(self) -> Instance:
        return _instance(self.location, self.text)


@lru_cache(maxsize=8)
def _instance(location: str, text: str | None) -> Instance:
    return generate(location) if text is None else parse(location, text)


def nrp_sources(entries: list[str], folder: Path) -> list[Source]:
    """Instances for our own methods, each read now so that a bad one stops the study before it starts."""
    sources = []
    for entry in entries:
        if is_generated_name(entry) and not os.path.isfile(folder / entry):  # noqa: PTH113
            sources += [Source(name, _instance(name, None).fingerprint, name) for name in expand_seeds(entry)]
            continue
        paths = _matching(entry, folder)
        if not paths:
            raise InputError(
                f"{entry!r} matches no file in {folder}, and is not a generated name such as a200-150-40:1..8"
            )
        for name, path in paths.items():
            text = read_text(path)
            sources.append(Source(name, _instance(path, text).fingerprint, path, text))
    return sources


def opaque_sources(entries: list[str], folder: Path) -> list[Source]:
    """Instances for a user's target: files where they exist, and otherwise names that only the target knows."""
    sources = []
    for entry in entries:
        if paths := _matching(entry, folder):
            sources += [Source(name, _file_digest(Path(path)), path) for name, path in paths.items()]
        elif "*" in entry or "?" in entry:
            raise InputError(f"{entry!r} matches no file in {folder}")
        else:
            sources += [Source(name, name, name) for name in expand_seeds(entry)]
    return sources


def _matching(entry: str, folder: Path) -> dict[str, str]:
    exists = entry and os.path.exists(folder / entry)  # noqa: PTH110
    names = [entry] if exists else sorted(glob.glob(entry, root_dir=folder, recursive=True))  # noqa: PTH207
    return {name: os.path.abspath(folder / name) for name in names}  # noqa: PTH100


def _file_digest(path: Path) -> str:
    digest = hashlib.sha256()
    for part in sorted(path.rglob("*")) if path.is_dir() else [path]:
        try:
            if part.is_file():
                with part.open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
        except OSError as error:
            raise InputError(f"{part}: cannot be read: {error.strerror}") from None
    return digest.hexdigest()
