"""How a configuration's scores on several instances become one."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any


class Aggregate(StrEnum):
    RELATIVE = "relative"  # each instance counts alike, whatever the scale of its scores
    MEAN = "mean"  # the plain mean, in which large scores count for more


def stored_aggregate(definition: Mapping[str, Any]) -> Aggregate:
    return Aggregate(definition.get("aggregate", Aggregate.RELATIVE))
