"""How a supervised process comes by a user's function: by its name, or as a pickle."""

import importlib
import inspect
import pickle
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Self

import cloudpickle

from instances.files.tables import Table
from tuner.execution.targets.fingerprints import fingerprint


@dataclass(frozen=True)
class NamedFunction:
    name: str  # module:function
    folder: str  # where the module is looked for first

    @classmethod
    def read(cls, table: Table, folder: Path) -> Self:
        name = table.get("python", str)
        if not re.fullmatch(r"\w+(\.\w+)*:\w+", name):
            raise table.error(f'python must look like "my_module:run", not {name!r}')

        package = re.split("[.:]", name)[0]
        if package == "__main__":
            raise table.error(f"another process cannot import {name!r}; give the function itself")
        if not (PathFinder.find_spec(package, [str(folder)]) or find_spec(package)):
            raise table.error(f"the module {package!r} is neither in {folder} nor installed")

        return cls(name, str(folder))

    def definition(self) -> dict[str, Any]:
        return {"python": self.name}

    def load(self) -> Callable[..., Any]:
        _search_first([self.folder])

        module, _, attribute = self.name.partition(":")
        return getattr(importlib.import_module(module), attribute)


@dataclass(frozen=True)
class PickledFunction:
    """A function with all that it refers to, as they were when the study was read."""

    name: str
    fingerprint: str
    search_path: list[str] = field(repr=False)  # ours, for the modules that the pickle names
    content: bytes = field(repr=False)

    @classmethod
    def read(cls, table: Table) -> Self:
        function = table.content["python"]
        name = _name_of(function)
        _check_signature(function, name, table)

        try:
            content = cloudpickle.dumps(function)
        except Exception as error:  # an object may raise anything as it is pickled
            advice = "make or open that inside the function"
            cause = f"{name} cannot be sent to the process that runs it: {error}; {advice}"
            raise table.error(cause) from None

        search_path = [str(Path(entry).absolute()) for entry in sys.path]
        return cls(name, fingerprint(function), search_path, content)

    def definition(self) -> dict[str, Any]:
        """No code is stored, so opening a folder never runs any."""
        return {
            "python": self.name,
            "interpreter": sys.implementation.cache_tag,  # whose bytecode the fingerprint is of
            "function": self.fingerprint,
        }

    def load(self) -> Callable[..., Any]:
        _search_first(self.search_path)
        return _unpickled(self.content)


@lru_cache(maxsize=1)
def _unpickled(content: bytes) -> Callable[..., Any]:
    """Once in a process, as a module is imported, so that what it compiles or caches is kept."""
    return pickle.loads(content)


def _search_first(folders: list[str]) -> None:
    sys.path[:0] = [folder for folder in folders if folder not in sys.path]


def _name_of(function: Callable[..., Any]) -> str:
    if isinstance(function, partial):
        return _name_of(function.func)

    return getattr(function, "__name__", type(function).__name__)


def _check_signature(function: Callable[..., Any], name: str, table: Table) -> None:
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):
        return  # compiled code need not have one

    try:
        signature.bind("params", "instance", "seed")
    except TypeError:
        wanted = "python must take (params, instance, seed)"
        raise table.error(f"{wanted}, but {name} takes {signature}") from None
