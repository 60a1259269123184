"""A study that is given as a dict, in the plain values that a study file would have."""

import os
from collections.abc import Iterable, Mapping
from enum import Enum
from itertools import islice
from typing import Any

import numpy as np

from instances.files.errors import InputError, past_limit
from instances.files.tables import Table
from tuner.study.sources import NumberedInstance

_PLACE = "study"  # in messages, where a file has its path

_MAX_ITEMS = 1_000_000
_MAX_DEPTH = 20


def study_table(definition: Mapping[str, Any]) -> Table:
    table = plain_table(definition, _PLACE)

    classes = table.content.get("class")
    for cls in classes if isinstance(classes, list) else [classes]:
        if isinstance(cls, dict):
            _name_instances(cls)

    return table


def plain_table(content: Mapping[str, Any], place: str) -> Table:
    """A copy, so that the caller's dict is neither changed nor looked at again."""
    return Table(_plain_dict(content, [place]), place)


def _plain(value: Any, keys: list[str]) -> Any:
    """`keys` lead to the value. What has no plain form is left for its reader to refuse."""
    if len(keys) > _MAX_DEPTH:
        raise InputError(f"{', '.join(keys[:2])}: is nested too deeply, or holds itself")

    if isinstance(value, Enum):
        return _plain(value.value, keys)
    if isinstance(value, np.floating):
        return float(str(value))  # as it is shown: a float32's 0.1 is not 0.10000000149
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        return value.item()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if value is None:
        raise InputError(f"{', '.join(keys)}: cannot be None; give a value, or leave it out")

    if isinstance(value, str | bytes) or callable(value):
        return value
    if isinstance(value, Mapping):
        return _plain_dict(value, keys)
    if isinstance(value, Iterable):
        return _plain_list(value, keys)

    return value


def _plain_dict(table: Mapping[Any, Any], keys: list[str]) -> dict[str, Any]:
    content = {}
    for key, value in table.items():
        if not isinstance(key, str):
            raise InputError(f"{', '.join(keys)}: the key {key!r:.60} must be text")

        content[str(key)] = _plain(value, [*keys, key])

    return content


def _plain_list(values: Iterable[Any], keys: list[str]) -> list[Any]:
    place = ", ".join(keys)
    if isinstance(values, set | frozenset):
        raise InputError(f"{place}: a set has no order that would repeat; give a list")

    items = list(islice(values, _MAX_ITEMS + 1))
    if len(items) > _MAX_ITEMS:
        raise past_limit(place, "items", _MAX_ITEMS)

    return [_plain(item, [*keys, f"item {number}"]) for number, item in enumerate(items, 1)]


def _name_instances(cls: dict[str, Any]) -> None:
    for key in ("train", "test"):
        if key not in cls:
            continue

        place = f"{_PLACE}, class {cls.get('name')!r}, {key}"
        entries = cls[key]
        if type(entries) is int:
            raise InputError(f"{place}: for {entries} instances, give range({entries})")

        listed = entries if isinstance(entries, list) else [entries]
        cls[key] = [_instance_name(entry, place) for entry in listed]


def _instance_name(entry: object, place: str) -> str:
    if isinstance(entry, str):
        return entry
    if type(entry) is int:
        return NumberedInstance(entry)

    raise InputError(
        f"{place}: an instance is a name, a path or a whole number, not {entry!r:.60}; "
        "keep the data in a list or a dict, and let the function look it up"
    )
