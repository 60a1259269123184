"""Typed reading of TOML and JSON tables, with errors that name the place."""

import json
import tomllib
from pathlib import Path
from typing import Any

from instances.files.errors import InputError, unknown
from instances.files.text import read_text

REQUIRED: Any = object()

_KIND_NAMES = {
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}
_INT_LIMIT = 2**63
_FLOAT_LIMIT = 1e300


class Table:
    """A table's content, and its place in the file for messages."""

    def __init__(self, content: object, place: str) -> None:
        if not isinstance(content, dict):
            raise InputError(f"{place}: must be a table, not {content!r:.60}")

        self.content: dict[str, Any] = content
        self.place = place

    def __contains__(self, key: str) -> bool:
        return key in self.content

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def allow(self, *keys: str) -> None:
        """Refuse any other key."""
        for key in self.content:
            if key not in keys:
                raise self.error(unknown("key", key, keys))

    def get(
        self, key: str, kind: type, default: Any = REQUIRED, *, least: float | None = None
    ) -> Any:
        """A value of one kind. A whole number will do for a float."""
        if key in self.content:
            return self._checked(key, self.content[key], kind, least)

        if default is REQUIRED:
            raise self.error(f"the key {key!r} is missing")

        return default

    def each(
        self, key: str, kind: type, default: Any = REQUIRED, *, least: float | None = None
    ) -> Any:
        """A list of one kind. A single value stands for a list of one."""
        if key not in self.content:
            return self.get(key, kind, default)

        values = self.content[key]
        if not isinstance(values, list):
            values = [values]

        if not values:
            raise self.error(f"{key} is empty")

        return [self._checked(key, value, kind, least) for value in values]

    def table(self, key: str, default: Any = REQUIRED) -> "Table":
        return Table(self.get(key, dict, default), f"{self.place}, {key}")

    def tables(self, key: str, default: Any = REQUIRED) -> list["Table"]:
        rows = self.each(key, dict, default)
        return [Table(row, f"{self.place}, {key} {number}") for number, row in enumerate(rows, 1)]

    def _checked(self, key: str, value: Any, kind: type, least: float | None) -> Any:
        is_whole_float = kind is float and type(value) is int
        is_text = kind is str and isinstance(value, str)
        if type(value) is not kind and not is_whole_float and not is_text:
            raise self.error(f"{key} must be {_KIND_NAMES[kind]}, not {value!r:.60}")

        limit = _INT_LIMIT if kind is int else _FLOAT_LIMIT
        if isinstance(value, int | float) and not abs(value) < limit:
            raise self.error(f"{key} = {value!r:.60} is too large, or not a number")

        if least is not None and value < least:
            raise self.error(f"{key} must be at least {least}, not {value}")

        return value


def read_toml(path: str | Path) -> Table:
    try:
        content = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: is not valid TOML: {error}") from None

    return Table(content, str(path))


def read_versioned_json(path: str | Path, newest_format: int) -> Table:
    """A JSON file of ours, whose key `format` we can read."""
    try:
        content = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        cause = f"is damaged or not JSON: {error.msg}"
        raise InputError(f"{path}, line {error.lineno}: {cause}") from None

    table = Table(content, str(path))
    check_format(table.place, table.get("format", int, least=1), newest_format)
    return table


def check_format(place: str, found: int, newest: int) -> None:
    if found > newest:
        raise InputError(
            f"{place}: has format {found}, from a newer cmsa-tuner; "
            f"this one reads up to {newest}, so upgrade"
        )
