"""One parameter's table in a study file."""

import math
from collections.abc import Mapping
from itertools import islice, product
from typing import Any

from instances.files.errors import InputError, at
from instances.files.tables import Table
from tuner.space.expression_checks import check_number
from tuner.space.expressions import Expression
from tuner.space.parameter import Parameter
from tuner.space.space import Bounds
from tuner.space.types import type_of
from tuner.space.values import Value, as_number

_POINTS_PER_PARENT = 9
_MAX_POINTS = 100_000


def read_bounds(table: Table, parameters: Mapping[str, Parameter]) -> Bounds:
    """Those of `low` and `high` that depend on other parameters."""
    bounds = {}
    for end in ("low", "high"):
        text = table.content.get(end)
        if not isinstance(text, str):
            continue

        bounds[end] = Expression(text)
        with at(f"{table.place}, {end}: {text!r:.80}"):
            check_number(bounds[end].tree, parameters)
            if not bounds[end].names:
                raise InputError("names no parameter, so it must be a number without quotes")

    return bounds


def read_parameter(
    table: Table, own_default: Value | None, bounds: Bounds, parents: Mapping[str, Parameter]
) -> Parameter:
    """With the widest range that its bounds allow. Without a default, it takes its centre."""
    if bounds:
        table = Table(table.content | _widest_range(table, bounds, parents), table.place)

    kind = type_of(table.content)
    table.allow(*kind.keys, "default", "when")

    default = table.content.get("default", own_default)
    if default is None:
        default = kind.read(table, None).value_at(0.5)

    parameter = kind.read(table, default)
    if not parameter.holds(default):
        raise table.error(f"the default {default!r} is outside {parameter.describe()}")

    return parameter


def _widest_range(table: Table, bounds: Bounds, parents: Mapping[str, Parameter]) -> dict[str, Any]:
    reached = {}
    for end, bound in bounds.items():
        reached[end] = _values_reached(bound, parents)
        if not reached[end]:
            raise table.error(f"{end} is never a finite number")

    # As in a plain range, whole numbers at both ends make an integer. A fixed end decides alone.
    fixed_ends = [table.content.get(end) for end in ("low", "high") if end not in bounds]
    deciding = fixed_ends or reached["low"] + reached["high"]
    is_integer = all(type(end) is int for end in deciding)

    widest: dict[str, Any] = {}
    if "low" in reached:
        low = min(reached["low"])
        widest["low"] = math.ceil(low) if is_integer else float(low)
    if "high" in reached:
        high = max(reached["high"])
        widest["high"] = math.floor(high) if is_integer else float(high)

    return widest


def _values_reached(bound: Expression, parents: Mapping[str, Parameter]) -> list[float]:
    """At the corners of its parents' ranges, and on a grid for a bound that peaks between them."""
    corners = product(*(parents[name].extremes for name in bound.names))
    grid = product(*(parents[name].grid(_POINTS_PER_PARENT) for name in bound.names))

    numbers = []
    for point in [*islice(corners, _MAX_POINTS), *islice(grid, _MAX_POINTS)]:
        value = bound.value(dict(zip(bound.names, point, strict=True)), parents)
        if value is not None and (number := as_number(value)) is not None:
            numbers.append(number)

    return numbers
