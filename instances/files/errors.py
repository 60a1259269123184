"""What bad and doubtful input raise, and help with their wording."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Argument:
    """A Python argument that a message names. The command line shows its flag instead."""

    name: str
    value: object = None

    def __str__(self) -> str:
        if self.value is None:
            return f"`{self.name}`"

        return f"{self.name}={self.value!r}"


MessagePart = str | Argument


class Complaint(Exception):
    """A message made of text and of arguments, so that each interface can name its own."""

    def __init__(self, *parts: MessagePart) -> None:
        super().__init__("".join(map(str, parts)))
        self.parts = parts

    def worded(self, name_of: Callable[[Argument], str]) -> str:
        """The message, with each argument as `name_of` spells it."""
        words = [name_of(part) if isinstance(part, Argument) else str(part) for part in self.parts]
        return "".join(words)


class InputError(Complaint, ValueError):
    """Bad input. The message is one line that names the file, the place and the cause.

    Args:
        *parts: The pieces of the message, which are joined.

    Example:
        >>> from instances import InputError, generate
        >>> try:
        ...     generate("a0-5-0")
        ... except InputError as error:
        ...     print(error)
        a0-5-0: needs at least one requirement
    """


class InputWarning(Complaint, UserWarning):
    """Doubtful input, in a message that names an argument."""


@contextmanager
def at(place: MessagePart) -> Iterator[None]:
    """Put the place in front of any complaint about input."""
    try:
        yield
    except InputError as error:
        raise InputError(place, ": ", *error.parts) from None


def and_others(count: int) -> str:
    """To follow the first of so many places in a message."""
    return f" and {count - 1:,} more" if count > 1 else ""


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """Say that a name is unknown, and suggest the nearest known one."""
    spellings = {option.lower(): option for option in known}
    close = get_close_matches(str(name).lower(), spellings, n=1)

    if close:
        advice = f"did you mean {spellings[close[0]]!r}?"
    else:
        advice = f"choose from {', '.join(spellings.values()) or 'none'}"

    return f"unknown {kind} {name!r}; {advice}"


def check_count(place: str, what: str, count: int, limit: int) -> None:
    """Refuse input that is past a stated limit."""
    if count > limit:
        raise InputError(f"{place}: {count:,} {what} is past the limit of {limit:,}")


def past_limit(place: str, what: str, limit: int) -> InputError:
    """As `check_count` says it, for input that is not counted to its end."""
    return InputError(f"{place}: the number of {what} is past the limit of {limit:,}")
