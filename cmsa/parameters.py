"""Declaring a method's parameters, and checking values against the declarations.

A method's parameters are a dataclass whose fields come from `number` and `choice`, so that each
one's type, range, default and help stand in one place.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from instances.files.errors import InputError, at, unknown

Value = int | float | str | bool
Params = dict[str, Value]

BACKENDS = ("scip", "highs", "cp-sat")
FLOW = "flow"
SOLVERS = (*BACKENDS, FLOW)

_DECLARATION = "declaration"


@dataclass(frozen=True)
class Number:
    """A number in a range. It is whole where its default is."""

    default: float
    low: float
    high: float
    help: str
    solvers: tuple[str, ...] | None  # those that read it; None for all

    @property
    def allowed(self) -> str:
        return f"{self.low} to {self.high}"

    def checked(self, name: str, value: object) -> Value:
        """The value in the parameter's own type. It may come as text."""
        try:
            parsed = float(str(value))
        except ValueError:
            parsed = math.nan

        is_whole = isinstance(self.default, int)
        if not self.low <= parsed <= self.high or (is_whole and not parsed.is_integer()):
            expected = "a whole number" if is_whole else "a number"
            raise InputError(f"{name} must be {expected} from {self.allowed}, not {value!r}")

        return int(parsed) if is_whole else parsed


@dataclass(frozen=True)
class Choice:
    """One of several words."""

    default: str
    choices: tuple[str, ...]
    help: str
    refusals: Mapping[str, str]  # what to say of a wrong word that users are likely to try
    solvers: None = None

    @property
    def allowed(self) -> str:
        return " | ".join(self.choices)

    def checked(self, name: str, value: object) -> Value:
        word = str(value).lower()
        if word in self.refusals:
            raise InputError(self.refusals[word])

        if word not in self.choices:
            raise InputError(unknown(name, value, self.choices))

        return word


def number(
    default: float,
    low: float,
    high: float,
    description: str,
    solvers: tuple[str, ...] | None = None,
) -> Any:
    """A dataclass field for a number, which only the given `solvers` read, if any are given."""
    declaration = Number(default, low, high, description, solvers)
    return field(default=default, metadata={_DECLARATION: declaration})


def choice(
    choices: tuple[str, ...], description: str, refusals: Mapping[str, str] | None = None
) -> Any:
    """A dataclass field for one of several words. The first is the default."""
    declaration = Choice(choices[0], choices, description, refusals or {})
    return field(default=choices[0], metadata={_DECLARATION: declaration})


class Parameters:
    """One method's parameters.

    Args:
        method: The method's name, for messages.
        record: The dataclass that declares them.
        fixed: The values that a named variant of `cmsa` does not let a user change.
    """

    def __init__(self, method: str, record: type, fixed: Params | None = None) -> None:
        self._method = method
        self.fixed = fixed or {}
        self.declarations: dict[str, Number | Choice] = {
            declared.name: declared.metadata[_DECLARATION] for declared in fields(record)
        }

    @property
    def defaults(self) -> Params:
        """Of every parameter, whichever solver reads it."""
        defaults: Params = {name: each.default for name, each in self.declarations.items()}
        return defaults | self.fixed

    def checked(self, name: str, value: object) -> Value:
        """One value, in its parameter's own type."""
        with at(self._method):
            if name not in self.declarations:
                raise InputError(unknown("parameter", name, self.declarations))

            checked = self.declarations[name].checked(name, value)
            if name in self.fixed and checked != self.fixed[name]:
                advice = "use the method cmsa to change it"
                raise InputError(f"its {name} is {self.fixed[name]!r}; {advice}")

        return checked

    def resolve(self, given: Mapping[str, object]) -> Params:
        """The given values checked, and the defaults of those others that the solver reads.

        Stored runs are keyed by these, so one solver's parameter must not appear in another's
        runs unasked.
        """
        checked = {name: self.checked(name, value) for name, value in given.items()}
        params = self.defaults | checked
        solver = params.get("solver")

        return {
            name: value
            for name, value in params.items()
            if name in checked or self.is_read(name, solver)
        }

    def is_read(self, name: str, solver: Value | None) -> bool:
        """Whether a parameter has any effect with this solver."""
        readers = self.declarations[name].solvers
        return readers is None or solver in readers
