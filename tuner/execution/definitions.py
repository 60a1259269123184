"""Comparing a study's definition with the one that its folder was begun with."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from instances.files.errors import Argument, InputError

Definition = dict[str, Any]  # all that fixes a study, as JSON

_DIGEST_LENGTH = 64


def extended_definition(
    folder: Path, stored: Definition, given: Definition, extensible: Sequence[str]
) -> Definition:
    """The stored definition, with the entries that its `extensible` tables have gained.

    Raises:
        InputError: If the two differ in any other way.
    """
    old = dict(stored)
    new = json.loads(json.dumps(given))  # as it would come back from the store

    # Each side gets the other's entries, and keeps its own value for those that both have.
    for name in old.keys() & extensible:
        new[name] = old[name] | new[name]
        old[name] = new[name] | old[name]

    if change := _first_difference(old, new, []):
        cause = f"holds runs of another study: {change}"
        raise InputError(f"{folder}: {cause}; undo that, or choose another ", Argument("out"))

    return old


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
