"""The instances that a study names: files, globs, and names that only the target knows."""

import glob
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from instances.files.content import Content
from instances.files.errors import InputError

# The numbers that a class may give to all of its instances. The store has a column for each, and
# only a target gives them a meaning.
OPTION_NAMES = ("ratio", "budget")
Options = Mapping[str, float | None]


@dataclass(frozen=True)
class Source:
    """An instance as a worker gets it. With a file's content, workers need no shared disk."""

    name: str  # as results show it: the same wherever the study is started from
    digest: str  # of the content
    location: str = field(compare=False)  # the path or name that a target is given
    content: Content | None = field(default=None, repr=False, compare=False)
    options: Options = field(default_factory=lambda: dict.fromkeys(OPTION_NAMES), compare=False)
    arguments: tuple[str, ...] = field(default=(), compare=False)  # that follow it on a line


class ListedLine(str):
    """An entry from a list of instances. Its first word is the instance, even a mere name."""


class NumberedInstance(str):
    """An entry that a study's dict gave as a whole number. It never names a file."""


def matching_paths(entry: str, folder: Path) -> dict[str, str]:
    """The absolute paths that a file name or a glob stands for, by their names from `folder`."""
    # os.path, because pathlib raises on a name that is too long, and resolves links.
    if entry and os.path.exists(folder / entry):  # noqa: PTH110
        names = [entry]
    else:
        names = sorted(glob.glob(entry, root_dir=folder, recursive=True))  # noqa: PTH207

    return {name: os.path.abspath(folder / name) for name in names}  # noqa: PTH100


def check_distinct(place: str, sources: list[Source]) -> None:
    """Refuse a repeated instance, which would count twice as evidence."""
    names: dict[str, str] = {}
    for source in sources:
        if source.digest in names:
            twins = f"{names[source.digest]} and {source.name}"
            raise InputError(f"{place}: {twins} are the same instance")

        names[source.digest] = source.name
