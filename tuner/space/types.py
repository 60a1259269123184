"""The list of parameter types."""

from collections.abc import Mapping
from typing import Any

from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.ordinal import Ordinal
from tuner.space.parameter import Parameter

# The first that claims a table reads it. Real claims any.
PARAMETER_TYPES: list[type[Parameter]] = [
    Ordinal,
    Categorical,
    Integer,
    Real,
]


def type_of(content: Mapping[str, Any]) -> type[Parameter]:
    """The type of the parameter that a table describes."""
    return next(kind for kind in PARAMETER_TYPES if kind.claims(content))
