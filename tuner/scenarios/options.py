"""A scenario file's options, with errors that name their lines."""

import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from instances.files.errors import InputError
from tuner.space.values import Value, as_number, as_text

_TRUTHS = {"1": True, "true": True, "0": False, "false": False}
_MAX_NUMBER = 10**15


@dataclass(frozen=True)
class Option:
    name: str  # as the file spells it
    line: int
    values: tuple[Value, ...]  # none where it is left empty, and several for a vector of R's


@dataclass(frozen=True)
class Options:
    path: Path
    given: dict[str, Option]

    def __contains__(self, key: str) -> bool:
        """Whether it has a value."""
        return key in self.given and bool(self.given[key].values)

    def place(self, key: str) -> str:
        if key not in self.given:
            return f"{self.path}: {key}"

        option = self.given[key]
        return f"{self.path}, line {option.line}: {option.name}"

    def error(self, key: str, cause: str) -> InputError:
        """`cause` follows the option's name."""
        return InputError(f"{self.place(key)} {cause}")

    def text(self, key: str, default: str = "") -> str:
        if key not in self:
            return default

        first, *others = self.given[key].values
        if others:
            raise self.error(key, "must be a single value")

        return as_text(first)

    def number(self, key: str, default: float = 0) -> float:
        if key not in self:
            return default

        number = as_number(self.text(key))
        if number is None or not 0 <= number < _MAX_NUMBER:
            raise self.error(key, f"must be a number from 0 to 1e15, not {self.text(key)!r:.60}")

        return number

    def count(self, key: str, default: int = 0) -> int:
        number = self.number(key, default)
        if number % 1:
            raise self.error(key, f"must be a whole number, not {number}")

        return int(number)

    def flag(self, key: str, default: bool = False) -> bool:
        word = self.text(key, as_text(default))
        if word.lower() not in _TRUTHS:
            raise self.error(key, f"must be 0, 1, true or false, not {word!r:.60}")

        return _TRUTHS[word.lower()]

    def located(self, key: str, folder: Path, default: str = "") -> Path:
        """A path, which need not exist."""
        return folder / os.path.expanduser(self.text(key, default))  # noqa: PTH111

    def existing(self, key: str, folder: Path, default: str = "") -> Path:
        path = self.located(key, folder, default)
        if not exists(path):
            raise self.error(key, f"is {path}, which is not found")

        return path

    def working_folder(self, key: str, folder: Path) -> Path:
        """It may be missing, since an empty folder is easily lost. The first run then makes it."""
        path = self.located(key, folder, ".")
        if not exists(path):
            warnings.warn(f"{self.place(key)} is not found, so {path} will be made", stacklevel=1)
        elif not path.is_dir():
            raise self.error(key, f"is {path}, which is not a folder")

        return absolute(path)

    def warn_of_ignored(self, keys: Iterable[str]) -> None:
        if names := [self.given[key].name for key in keys]:
            warnings.warn(f"{self.path}: these are ignored: {', '.join(names)}", stacklevel=1)


def exists(path: Path) -> bool:
    """Also for a name that is too long, on which pathlib raises."""
    return os.path.exists(path)  # noqa: PTH110


def absolute(path: Path) -> Path:
    """Without .. and with its links kept, as irace makes it."""
    return Path(os.path.abspath(path))  # noqa: PTH100
