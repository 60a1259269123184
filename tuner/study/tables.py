"""Typed reading of TOML and JSON tables, with errors that name the place."""

import json
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from instances.errors import InputError, unknown
from instances.text import read_text

REQUIRED: Any = object()
_KINDS = {str: "text", int: "a whole number", float: "a number", bool: "true or false", list: "a list", dict: "a table"}


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place in front of any complaint about input."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


class Table:
    def __init__(self, content: object, place: str) -> None:
        if not isinstance(content, dict):
            raise InputError(f"{place}: must be a table, not {content!r:.60}")
        self.content: dict[str, Any] = content
        self.place = place

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def allow(self, *keys: str) -> None:
        for key in self.content:
            if key not in keys:
                raise self.error(unknown("key", key, keys))

    def get(self, key: str, kind: type, default: Any = REQUIRED, *, least: float | None = None) -> Any:
        if key not in self.content:
            if default is REQUIRED:
                raise self.error(f"the key {key!r} is missing")
            return default
        return self._checked(key, self.content[key], kind, least)

    def each(self, key: str, kind: type, default: Any = REQUIRED, *, least: float | None = None) -> Any:
        """A list of one kind; a single value stands for a list of one."""
        if not isinstance(self.content.get(key), list):
            return [self.get(key, kind, least=least)] if key in self.content else self.get(key, kind, default)
        if not self.content[key]:
            raise self.error(f"{key} is empty")
        return [self._checked(key, value, kind, least) for value in self.content[key]]

    def table(self, key: str, default: Any = REQUIRED) -> "Table":
        return Table(self.get(key, dict, default), f"{self.place}, {key}")

    def tables(self, key: str, default: Any = REQUIRED) -> list["Table"]:
        rows = self.each(key, dict, default)
        return [Table(row, f"{self.place}, {key} {number}") for number, row in enumerate(rows, 1)]

    def _checked(self, key: str, value: Any, kind: type, least: float | None) -> Any:
        found = type(value)
        if found is not kind and (kind, found) != (float, int):
            raise self.error(f"{key} must be {_KINDS[kind]}, not {value!r:.60}")
        if isinstance(value, int | float) and not abs(value) < (2**63 if kind is int else 1e300):
            raise self.error(f"{key} = {value!r:.60} is too large, or not a number")
        if least is not None and value < least:
            raise self.error(f"{key} must be at least {least}, not {value}")
        return value


def read_toml(path: str | Path) -> Table:
    try:
        return Table(tomllib.loads(read_text(path)), str(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: is not valid TOML: {error}") from None


def read_versioned_json(path: str | Path, newest_format: int) -> Table:
    try:
        table = Table(json.loads(read_text(path)), str(path))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: is damaged or not JSON: {error.msg}") from None
    check_format(str(path), table.get("format", int, least=1), newest_format)
    return table


def check_format(place: str, found: int, newest: int) -> None:
    if found > newest:
        raise InputError(
            f"{place}: has format {found}, from a newer cmsa-tuner; this one reads up to {newest}, so upgrade"
        )
