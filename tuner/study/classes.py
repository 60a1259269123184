"""The [[class]] tables of a study file."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from instances.files.errors import at
from instances.files.tables import REQUIRED, Table
from instances.files.text import read_text
from tuner.study.limits import Clock
from tuner.study.sources import OPTION_NAMES, ListedLine, Options, Source, check_distinct
from tuner.study.target import Target

_INSTANCE_KEYS = ("train", "test", "train_file", "test_file")
_COMMENT = re.compile(r"(^|\s)#.*")


@dataclass(frozen=True)
class InstanceClass:
    name: str
    options: Options
    train: list[Source]
    test: list[Source]

    def definition(self) -> dict[str, Any]:
        """What a study stores of it."""
        return {
            **self.options,
            "train": {source.name: source.digest for source in self.train},
            "test": {source.name: source.digest for source in self.test},
        }


def read_classes(study: Table, folder: Path, target: Target) -> list[InstanceClass]:
    """A tuning study's classes, none of which tests on an instance that any trains on."""
    classes = [_read_class(table, folder, target) for table in named_classes(study)]

    for cls in classes:
        place = f"{study.place}, class {cls.name!r}"
        check_distinct(f"{place}, train", cls.train)
        check_distinct(f"{place}, test", cls.test)

    _check_tests_are_unseen(study, classes)
    return classes


def named_classes(study: Table, default: list[dict[str, Any]] = REQUIRED) -> list[Table]:
    """The class tables, each placed by its name."""
    named: dict[str, Table] = {}
    for table in study.tables("class", default):
        if "name" not in table:
            # It may be misspelt, which is better said than that it is missing.
            table.allow("name", *OPTION_NAMES, *Clock, *_INSTANCE_KEYS, "instances")

        name = table.get("name", str)
        if name in named:
            raise table.error(f"another class is also named {name!r}")

        named[name] = Table(table.content, f"{study.place}, class {name!r}")

    return list(named.values())


def _read_class(table: Table, folder: Path, target: Target) -> InstanceClass:
    table.allow("name", *_INSTANCE_KEYS, *OPTION_NAMES)
    options = {name: table.get(name, float, None) for name in OPTION_NAMES}

    def read_sources(key: str) -> list[Source]:
        entries = _read_entries(table, key, folder)
        with at(f"{table.place}, {key}"):
            found = target.find_sources(entries, folder)

        return [replace(source, options=options) for source in found]

    train = read_sources("train")
    test = read_sources("test")
    target.check_options(table.place, train + test)

    return InstanceClass(table.get("name", str), options, train, test)


def _read_entries(table: Table, key: str, folder: Path) -> list[str]:
    """Those under `train` or `test`, and then the lines of its `_file`."""
    file_key = f"{key}_file"
    if file_key not in table:
        return table.each(key, str)

    path = folder / table.get(file_key, str)
    with at(f"{table.place}, {file_key}"):
        lines = [_COMMENT.sub("", line).strip() for line in read_text(path).splitlines()]

    listed = [ListedLine(line) for line in lines if line]
    if not listed:
        raise table.error(f"{file_key}: {path} lists no instance")

    return table.each(key, str, []) + listed


def _check_tests_are_unseen(study: Table, classes: list[InstanceClass]) -> None:
    trained = {source.digest: (cls, source) for cls in classes for source in cls.train}

    for cls in classes:
        for source in cls.test:
            if source.digest not in trained:
                continue

            cause = f"class {cls.name!r}: the instance {source.name} is in both train and test"
            trainer, twin = trained[source.digest]
            if trainer is not cls or twin.name != source.name:
                cause += f" (class {trainer.name!r} trains on {twin.name})"

            raise study.error(cause)
