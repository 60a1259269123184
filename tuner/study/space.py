"""A space of parameters: ranges, choices, conditions and forbidden combinations."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any

from cmsa.parameters import Params, Value
from instances.errors import unknown
from tuner.study.tables import REQUIRED, Table

Conditions = dict[str, list[Value]]  # holds where each named parameter has one of its listed values


@dataclass(frozen=True)
class Dimension:
    default: Any
    choices: list[Value] = field(default_factory=list)
    low: float = 0
    high: float = 0
    log: bool = False
    when: Conditions = field(default_factory=dict)

    @property
    def is_integer(self) -> bool:
        return not self.choices and isinstance(self.low, int) and isinstance(self.high, int)

    def holds(self, value: Any) -> bool:
        if self.choices:
            return any(
                value == choice and isinstance(value, bool) == isinstance(choice, bool) for choice in self.choices
            )
        return type(value) in ((int,) if self.is_integer else (int, float)) and self.low <= value <= self.high

    def describe(self) -> str:
        if self.choices:
            return f"its choices {self.choices}"
        return f"its range of {'whole ' if self.is_integer else ''}numbers from {self.low} to {self.high}"


@dataclass(frozen=True)
class Space:
    dimensions: dict[str, Dimension]  # each after those that it depends on
    forbidden: list[Conditions] = field(default_factory=list)

    @property
    def default(self) -> Params:
        return self.active({})

    def active(self, values: Mapping[str, Value]) -> Params:
        """The parameters that apply, with defaults for those that are not given."""
        params: Params = {}
        for name, dimension in self.dimensions.items():
            if matches(dimension.when, params):
                params[name] = values.get(name, dimension.default)
        return params

    def allows(self, params: Params) -> bool:
        return not any(matches(combination, params) for combination in self.forbidden)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Space":
        return cls({name: Dimension(**rest) for name, rest in stored["dimensions"].items()}, stored["forbidden"])


def matches(conditions: Conditions, params: Params) -> bool:
    return all(name in params and params[name] in values for name, values in conditions.items())


def identity(params: Params) -> str:
    """The same text for the same configuration."""
    return json.dumps(params, sort_keys=True)


def read_space(study: Table, defaults: Mapping[str, Value]) -> Space:
    """`defaults` are the target's own, for the parameters to which the file gives none."""
    table = study.table("space")
    if not table.content:
        raise table.error("has no parameter to tune")
    dimensions = {name: _dimension(table.table(name), defaults.get(name, REQUIRED)) for name in table.content}
    for name, dimension in dimensions.items():
        dimension.when.update(_conditions(table.table(name).table("when", {}), dimensions))
    try:
        order = list(TopologicalSorter({name: dimension.when for name, dimension in dimensions.items()}).static_order())
    except CycleError as error:
        raise table.error(f"the conditions go round in a circle: {' → '.join(error.args[1])}") from None
    forbidden = [_conditions(row, dimensions) for row in study.tables("forbidden", [])]
    space = Space({name: dimensions[name] for name in order}, forbidden)
    if not space.allows(space.default):
        raise study.error(f"the default configuration {space.default} is forbidden")
    return space


def _dimension(table: Table, own_default: Any) -> Dimension:
    table.allow(*(("choices",) if "choices" in table.content else ("low", "high", "log", "choices")), "default", "when")
    default = table.content.get("default", own_default)
    if default is REQUIRED:
        raise table.error("the key 'default' is missing; the winner is compared with the default")
    if "choices" in table.content:
        choices = table.get("choices", list)
        if not choices or not all(isinstance(choice, Value) and choice == choice for choice in choices):
            raise table.error("choices must be a list of text, numbers, or true and false")
        if len(set(choices)) < len(choices):
            raise table.error("a choice is listed twice")
        dimension = Dimension(choices[choices.index(default)] if default in choices else default, choices)
    else:
        low, high, log = table.get("low", float), table.get("high", float), table.get("log", bool, False)
        if low > high:
            raise table.error(f"low ({low}) is above high ({high})")
        if log and low <= 0:
            raise table.error(f"a log scale needs low above 0, not {low}")
        if float in (type(low), type(high)):
            low, high, default = float(low), float(high), float(default) if type(default) is int else default
        dimension = Dimension(default, [], low, high, log)
    if not dimension.holds(default):
        raise table.error(f"the default {default!r} is outside {dimension.describe()}")
    return dimension


def _conditions(table: Table, dimensions: dict[str, Dimension]) -> Conditions:
    conditions = {name: value if isinstance(value, list) else [value] for name, value in table.content.items()}
    for name, values in conditions.items():
        if name not in dimensions:
            raise table.error(unknown("parameter", name, dimensions))
        for value in values:
            if not dimensions[name].holds(value):
                raise table.error(f"{name} = {value!r} is outside {dimensions[name].describe()}")
    return conditions
