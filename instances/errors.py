"""The one exception that bad input raises, and help with its wording."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message is one line that names the file, the place and the cause."""


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """Say that a name is unknown, and suggest the nearest known one."""
    names = {option.lower(): option for option in known}
    close = get_close_matches(str(name).lower(), names, n=1)
    advice = f"did you mean {names[close[0]]!r}?" if close else f"choose from {', '.join(names.values()) or 'none'}"
    return f"unknown {kind} {name!r}; {advice}"
