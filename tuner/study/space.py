"""The [space] and [[forbidden]] tables of a study file."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from instances.files.errors import unknown
from instances.files.tables import REQUIRED, Table
from tuner.space.parameter import Parameter
from tuner.space.space import Condition, Space
from tuner.space.types import type_of
from tuner.space.values import Value


def read_space(study: Table, defaults: Mapping[str, Value]) -> Space:
    """`defaults` are the target's own, for the parameters to which the file gives none."""
    table = study.table("space")
    if not table.content:
        raise table.error("has no parameter to tune")

    parameters = {}
    for name in table.content:
        parameters[name] = _read_parameter(table.table(name), defaults.get(name, REQUIRED))

    conditions = {}
    for name in parameters:
        if condition := _read_condition(table.table(name).table("when", {}), parameters):
            conditions[name] = condition

    ordered = {name: parameters[name] for name in _parents_first(table, conditions)}
    forbidden = [_read_condition(row, parameters) for row in study.tables("forbidden", [])]

    space = Space(ordered, conditions, forbidden)
    if not space.allows(space.default):
        raise study.error(f"the default configuration {space.default} is forbidden")

    return space


def _read_parameter(table: Table, own_default: Any) -> Parameter:
    kind = type_of(table.content)
    table.allow(*kind.keys, "default", "when")

    default = table.content.get("default", own_default)
    if default is REQUIRED:
        raise table.error("the key 'default' is missing; the winner is compared with the default")

    parameter = kind.read(table, default)
    if not parameter.holds(default):
        raise table.error(f"the default {default!r} is outside {parameter.describe()}")

    return parameter


def _read_condition(table: Table, parameters: Mapping[str, Parameter]) -> Condition:
    condition = {}
    for name, listed in table.content.items():
        if name not in parameters:
            raise table.error(unknown("parameter", name, parameters))

        values = listed if isinstance(listed, list) else [listed]
        for value in values:
            if not parameters[name].holds(value):
                raise table.error(f"{name} = {value!r} is outside {parameters[name].describe()}")

        condition[name] = values

    return condition


def _parents_first(table: Table, conditions: Mapping[str, Condition]) -> list[str]:
    parents = {name: conditions.get(name, {}) for name in table.content}

    try:
        return list(TopologicalSorter(parents).static_order())
    except CycleError as error:
        circle = " → ".join(error.args[1])
        raise table.error(f"the conditions go round in a circle: {circle}") from None
