"""Telling whether a function has changed, from one interpreter to the next.

Its pickle would not do: that holds file names, line numbers, random ids and the order of sets.
A false alarm would keep a study from resuming, so a library's object counts only by its type.
"""

import dis
import hashlib
import sys
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import is_dataclass
from enum import Enum
from functools import partial
from numbers import Number
from pathlib import PurePath
from types import (
    BuiltinFunctionType,
    CodeType,
    FunctionType,
    MethodType,
    ModuleType,
    NoneType,
    SimpleNamespace,
)
from typing import Any

import numpy as np

_ATOMS = (NoneType, Number, str, bytes, range, PurePath, Enum, np.generic)

# Python compiles `math.sqrt(x)` in two ways, by whether the import is in the same cell or file.
_IGNORED_OPERATIONS = ("NOP", "EXTENDED_ARG", "PUSH_NULL")
_SAME_OPERATIONS = {"LOAD_METHOD": "LOAD_ATTR"}


def fingerprint(function: Callable[..., Any]) -> str:
    """A SHA-256 digest of its code, and of the data and the user's own code that it refers to."""
    if isinstance(function, FunctionType) and _is_importable(function):
        return _Digests().of(function.__code__)  # the rest is its module's, as in a study file

    return _Digests().of(function)


class _Digests:
    """Visits each object once, so that functions may refer to each other."""

    def __init__(self) -> None:
        self._known: dict[int, str] = {}
        self._visited: list[object] = []  # kept alive, so that no id is used again

    def of(self, value: Any) -> str:
        if isinstance(value, _ATOMS):
            return repr(value)

        if id(value) not in self._known:
            self._visited.append(value)
            self._known[id(value)] = "itself"

            text = repr([type(value).__name__, *self._of_parts(value)])
            self._known[id(value)] = hashlib.sha256(text.encode()).hexdigest()

        return self._known[id(value)]

    def _of_parts(self, value: Any) -> list[str]:
        if isinstance(value, dict):
            return sorted(self.of(item) for item in value.items())
        if isinstance(value, set | frozenset):
            return sorted(self.of(item) for item in value)

        return [self.of(part) for part in _parts(value)]


def _parts(value: Any) -> list[Any]:
    """What makes an object what it is, in order."""
    if isinstance(value, list | tuple):
        return list(value)
    if isinstance(value, np.ndarray):
        return _array_parts(value)
    if isinstance(value, CodeType):
        return list(_instructions(value))
    if isinstance(value, ModuleType | BuiltinFunctionType | np.ufunc):
        return [value.__name__]

    if isinstance(value, FunctionType | type) and _is_importable(value):
        return [value.__qualname__]
    if isinstance(value, FunctionType):
        return _function_parts(value)
    if isinstance(value, type):
        return _class_parts(value)

    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, property):
        return [value.fget]

    return _object_parts(value)


def _array_parts(array: np.ndarray) -> list[Any]:
    if array.dtype.hasobject:
        return [array.tolist()]

    return [array.dtype.str, array.shape, hashlib.sha256(array.tobytes()).hexdigest()]


def _function_parts(function: FunctionType) -> list[Any]:
    parts: list[Any] = [function.__code__, function.__defaults__, function.__kwdefaults__]

    for cell in function.__closure__ or ():
        with suppress(ValueError):  # a variable that has no value yet
            parts.append(cell.cell_contents)

    known = function.__globals__
    names = _global_names(function.__code__) & known.keys()
    return [*parts, {name: known[name] for name in names}]


def _class_parts(cls: type) -> list[Any]:
    """Python adds private members as it goes, such as `__slotnames__` on the first pickling."""
    members = {
        name: member
        for name, member in vars(cls).items()
        if isinstance(member, FunctionType) or not name.startswith("__")
    }
    return [cls.__bases__, members]


def _object_parts(value: Any) -> list[Any]:
    kind = type(value)

    if isinstance(value, SimpleNamespace) or is_dataclass(value) or not _is_importable(kind):
        return [kind, getattr(value, "__dict__", None)]
    if callable(value) and hasattr(value, "__wrapped__"):  # by `cache`, or by Numba
        return [value.__wrapped__]
    if isinstance(value, classmethod):
        return [value.__func__]
    if kind.__module__.startswith("pandas") and hasattr(value, "axes"):
        return [value.to_numpy(), *(axis.to_numpy() for axis in value.axes)]

    return []


def _instructions(code: CodeType) -> Iterator[tuple[str, Any]]:
    """Each operation with its argument. A jump's is the number of the operation that it goes to."""
    kept = [each for each in dis.get_instructions(code) if each.opname not in _IGNORED_OPERATIONS]
    offsets = [instruction.offset for instruction in kept]

    for instruction in kept:
        argument = instruction.argval
        if instruction.opcode in dis.hasjrel:
            argument = bisect_left(offsets, argument)
        elif instruction.opcode in dis.hasconst:
            argument = code.co_consts[instruction.arg or 0]  # `dis` omits the names of keywords

        yield _SAME_OPERATIONS.get(instruction.opname, instruction.opname), argument


def _global_names(code: CodeType) -> set[str]:
    """Those of its inner functions too."""
    names = set()
    for operation, argument in _instructions(code):
        if operation in ("LOAD_GLOBAL", "LOAD_NAME"):
            names.add(argument)
        elif isinstance(argument, CodeType):
            names |= _global_names(argument)

    return names


def _is_importable(defined: FunctionType | type) -> bool:
    """Whether it is a module's, and not made in a script, a notebook or another function."""
    is_of_a_module = defined.__module__ != "__main__" and defined.__module__ in sys.modules
    return is_of_a_module and "<" not in defined.__qualname__
