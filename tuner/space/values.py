"""A parameter's value, and a configuration of them."""

import json
import math

Value = int | float | str | bool
Params = dict[str, Value]


def as_text(value: Value) -> str:
    """A value as a study file spells it."""
    if isinstance(value, bool):
        return "true" if value else "false"

    return str(value)


def as_number(value: Value) -> float | None:
    """The finite number that a value is or spells, if any. Whole numbers stay `int`."""
    if isinstance(value, int):
        return value

    try:
        number = float(value)
    except ValueError:
        return None

    if not math.isfinite(number):
        return None

    is_whole_text = isinstance(value, str) and value.lstrip("+-").isdecimal()
    return int(value) if is_whole_text else number


def identity(params: Params) -> str:
    """The same text for the same configuration."""
    return json.dumps(params, sort_keys=True)
