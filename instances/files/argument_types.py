"""Holding a public function's arguments to its annotations."""

import functools
import inspect
import os
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, Union, get_args, get_origin

from instances.files.errors import Argument, InputError

_P = ParamSpec("_P")
_R = TypeVar("_R")

_LISTS = (Sequence, Iterable, tuple)
_KIND_NAMES: dict[Any, str] = {
    NoneType: "None",
    bool: "True or False",
    int: "a whole number",
    float: "a number",
    str: "text",
    Path: "a path",
    Mapping: "a dict",
    Callable: "a function",
    **dict.fromkeys(_LISTS, "a list"),
}


class _Mismatch(Exception):
    """A value, or an item within one, is not of the type that is wanted."""

    def __init__(self, value: object, hint: Any, *, is_item: bool = False) -> None:
        self.value = value
        self.hint = hint
        self.is_item = is_item

    def __str__(self) -> str:
        *others, last = [_name_of(option) for option in _options(self.hint)]
        wanted = f"{', '.join(others)} or {last}" if others else last
        given = " ".join(reprlib.repr(self.value).split())

        if self.is_item:
            return f"holds {given} where it needs {wanted}"

        return f"must be {wanted}, not {given}"


def checks_types(**wider: Any) -> Callable[[Callable[_P, _R]], Callable[_P, _R]]:
    """Make a function raise an InputError for an argument that is not of its annotated type.

    What plainly stands for the type is taken, and converted: a NumPy scalar, a whole float, any
    `os.PathLike`, any iterable but text for a list, and pairs for a dict.

    Args:
        **wider: Types to check in place of these arguments' annotations, where a release took more
            than it documented.
    """

    def decorate(function: Callable[_P, _R]) -> Callable[_P, _R]:
        signature = inspect.signature(function)
        hints = inspect.get_annotations(function) | wider

        @functools.wraps(function)
        def checked(*args: _P.args, **kwargs: _P.kwargs) -> _R:
            try:
                call = signature.bind(*args, **kwargs)
            except TypeError:
                call = None

            if call is None:
                return function(*args, **kwargs)  # Python words a missing or unknown argument best

            for name, value in call.arguments.items():
                if name in hints:
                    call.arguments[name] = checked_type(name, value, hints[name])

            return function(*call.args, **call.kwargs)

        return checked

    return decorate


def checked_type(name: str, value: object, hint: Any) -> Any:
    """One argument, as `checks_types` would pass it on."""
    try:
        return _as_type(value, hint)
    except _Mismatch as mismatch:
        raise InputError(Argument(name), f" {mismatch}") from None


def _as_type(value: Any, hint: Any) -> Any:
    if type(value) is hint:
        return value

    for option in _options(hint):
        try:
            return _converted(value, get_origin(option) or option, get_args(option))
        except (TypeError, ValueError, OverflowError):
            continue

    raise _Mismatch(value, hint)


def _converted(value: Any, kind: Any, item_hints: tuple[Any, ...]) -> Any:
    """Raises a TypeError or a ValueError where the value does not stand for one of this kind."""
    is_text = isinstance(value, str | bytes)

    if kind in _LISTS and not is_text:
        return [_as_item(item, item_hints[0]) for item in value]

    if kind is Mapping and not is_text:
        key_hint, value_hint = item_hints
        content = {_as_item(key, key_hint): item for key, item in dict(value).items()}

        # Values of several types are left to their reader, who knows which one each key takes.
        if value_hint is str:
            return {key: _as_item(item, str) for key, item in content.items()}

        return content

    if kind is Path and isinstance(value, os.PathLike):
        return Path(os.fsdecode(value))
    if kind is bool and (value is None or _is_number(value)):
        return bool(value)
    if kind is int and _is_number(value) and value == int(value):
        return int(value)
    if kind is float and _is_number(value):
        return value  # as it is, since a budget is worked out from the digits that it shows
    if kind is Callable and value is False:
        return None
    if isinstance(value, kind) and kind not in _LISTS:
        return value

    raise TypeError


def _as_item(item: object, hint: Any) -> Any:
    try:
        return _as_type(item, hint)
    except _Mismatch as mismatch:
        raise _Mismatch(mismatch.value, mismatch.hint, is_item=True) from None


def _is_number(value: Any) -> bool:
    if getattr(value, "ndim", None) == 0:
        value = value.item()  # of NumPy's scalar, or of its array without axes

    return isinstance(value, Real | Decimal)


def _options(hint: Any) -> tuple[Any, ...]:
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def _name_of(hint: Any) -> str:
    kind = get_origin(hint) or hint
    if kind in _KIND_NAMES:
        return _KIND_NAMES[kind]

    article = "an" if kind.__name__[0] in "AEIOU" else "a"
    return f"{article} {kind.__name__}"
