"""Finding a stored study's instances again."""

import os
from collections.abc import Iterable
from pathlib import Path

from instances.files.errors import Argument, InputError
from instances.names import is_generated_name
from tuner.execution.definitions import Definition
from tuner.execution.store import Store
from tuner.nrp.sources import file_source, nrp_sources
from tuner.study.sources import Source

_NOTE = "instance_files"


def note_instance_files(store: Store, sources: Iterable[Source]) -> None:
    """Store the way from the study's folder to each file, so that the two may move together."""
    paths = {
        source.name: os.path.relpath(source.location, store.folder.resolve())
        for source in sources
        if source.content is not None
    }
    if paths:
        store.write_note(_NOTE, store.note(_NOTE, {}) | paths)


class InstanceFinder:
    """It looks in `folder`; without one, where the study found a file and in the current folder."""

    def __init__(self, store: Store, folder: Path | None) -> None:
        self._study_folder = store.folder
        self._noted = store.note(_NOTE, {})
        self._digests = _digests_in(store.definition)
        self._folder = folder

    def find(self, name: str) -> Source:
        """The instance that the study ran on under this name.

        Raises:
            InputError: If it is not found, or has changed.
        """
        if is_generated_name(name):
            (source,) = nrp_sources([name], Path())
            if source.digest in self._digests:
                return source

        paths = [path for path in self._places_of(name) if os.path.isfile(path)]  # noqa: PTH113
        for path in paths:
            source = file_source(name, str(path))
            if source.digest in self._digests:
                return source

        cause = f"{paths[0]} has changed since the study" if paths else f"{name} is not found"
        advice = "; give the folder of the study's own files as "
        place = f"{self._study_folder}: the instance"
        raise InputError(f"{place} {cause}{advice}", Argument("instances"))

    def _places_of(self, name: str) -> list[Path]:
        if self._folder is not None:
            return [self._folder / name, self._folder / Path(name).name]

        if name in self._noted:
            return [self._study_folder / self._noted[name], Path(name)]

        return [Path(name)]


def _digests_in(definition: Definition) -> set[str]:
    """A tuning study lists them by class, a measurement by case, and a replication by name."""
    tables = [definition.get("cases", {}), definition.get("instances", {})]
    for cls in definition.get("class", {}).values():
        tables += [cls["train"], cls["test"]]

    return {digest for table in tables for digest in table.values()}
