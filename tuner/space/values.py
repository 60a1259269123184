"""A parameter's value, and a configuration of them."""

import json

Value = int | float | str | bool
Params = dict[str, Value]


def as_text(value: Value) -> str:
    """A value as a study file spells it."""
    if isinstance(value, bool):
        return "true" if value else "false"

    return str(value)


def identity(params: Params) -> str:
    """The same text for the same configuration."""
    return json.dumps(params, sort_keys=True)
