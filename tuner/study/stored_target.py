"""A target as a study folder keeps it. A report reads this, and needs no target that can run."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from tuner.space.values import Params
from tuner.study.direction import Direction
from tuner.study.limits import Limit, limit_of
from tuner.study.runtime import Runtime
from tuner.study.target import Target

# Stores have these keys for every target, whatever its kind.
_PADDING = ("method", "python", "command", "time", "iterations", "timeout")


def target_definition(target: Target, **own: Any) -> dict[str, Any]:
    """What a study stores of a target. A change in it makes another study.

    Args:
        target: The target.
        **own: What its kind adds. Without `method`, `python` or `command`, it includes `name`.
    """
    definition: dict[str, Any] = dict.fromkeys(_PADDING)
    definition["timeout"] = target.timeout
    definition["direction"] = target.direction.value
    definition["params"] = target.params

    if target.limit is not None:
        definition[target.limit.clock.value] = target.limit.amount

    return definition | own


@dataclass(frozen=True)
class StoredTarget:
    name: str
    direction: Direction
    params: Params  # held fixed
    limit: Limit | None
    runtime: Runtime | None = None

    @classmethod
    def from_definition(cls, stored: Mapping[str, Any]) -> Self:
        name = stored.get("name") or stored["method"] or stored["python"] or stored["command"][0]

        limit = None
        if stored["time"] or stored.get("work"):
            limit = limit_of(stored["time"], stored.get("work"))

        runtime = Runtime(**stored["runtime"]) if "runtime" in stored else None
        return cls(name, Direction(stored["direction"]), stored["params"], limit, runtime)
