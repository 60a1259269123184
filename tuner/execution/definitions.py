"""Comparing a study's definition with the one that its folder was begun with."""

import json
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from instances.files.errors import Argument, InputError, MessagePart

Definition = dict[str, Any]  # all that fixes a study, as JSON

_DIGEST_LENGTH = 64


@dataclass(frozen=True)
class Changes:
    """The ways in which a study may differ from the one that its folder holds."""

    partial: tuple[str, ...] = ()  # tables of which it may give any entries, new ones too
    growing: tuple[str, ...] = ()  # tables to which it may add
    replaced: tuple[str, ...] = ()  # labels whose runs go, if their method has changed or gone


NO_CHANGES = Changes()


def outdated_labels(
    folder: Path, stored: Definition, given: Definition, changes: Changes
) -> list[str]:
    """Those of the replaced labels whose stored method is not the given one.

    The others stay, so that the command that replaced a method also resumes.
    """
    old = stored.get("method", {})
    new = _as_stored(given).get("method", {})

    for label in changes.replaced:
        if label not in old and label not in new:
            doubt = f"{folder}: neither holds nor gets a method {label!r} to replace"
            warnings.warn(doubt, stacklevel=1)

    return [label for label in changes.replaced if label in old and old[label] != new.get(label)]


def extended_definition(
    folder: Path, stored: Definition, given: Definition, changes: Changes, outdated: Sequence[str]
) -> Definition:
    """The stored definition, without its `outdated` methods and with the entries that it gains.

    Raises:
        InputError: If the two differ in any other way.
    """
    old = dict(stored)
    new = _as_stored(given)
    if outdated:
        old["method"] = {key: each for key, each in old["method"].items() if key not in outdated}

    # A side gets the other's entries, and keeps its own value for those that both have.
    for name in old.keys() & new.keys() & set(changes.partial):
        new[name] = old[name] | new[name]
    for name in old.keys() & new.keys() & {*changes.partial, *changes.growing}:
        old[name] = new[name] | old[name]

    if change := _first_difference(old, new, []):
        cause = f"holds runs of another study: {change}"
        ways: list[MessagePart] = ["undo that, or choose another ", Argument("out")]

        if old | {"method": None} == new | {"method": None}:
            ways += [", or discard that method's runs with ", Argument("replace")]

        raise InputError(f"{folder}: {cause}; ", *ways)

    return old


def _as_stored(definition: Definition) -> Definition:
    """As it would come back from the store."""
    return dict(json.loads(json.dumps(definition)))


def _first_difference(old: Any, new: Any, path: list[str]) -> str | None:
    place = ".".join(path)

    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            if key not in old:
                return f"{key} was added to {place or 'it'}"
            if key not in new:
                return f"{key} was removed from {place or 'it'}"
            if change := _first_difference(old[key], new[key], [*path, key]):
                return change

        return None

    if old == new:
        return None
    if isinstance(old, str) and len(old) == _DIGEST_LENGTH:
        return f"the content of {place} changed"

    return f"{place} changed from {old!r:.60} to {new!r:.60}"
