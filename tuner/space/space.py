"""A space of parameters, with its conditions and forbidden combinations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from instances.files.tables import Table
from tuner.space.parameter import Parameter
from tuner.space.types import type_of
from tuner.space.values import Params, Value

if TYPE_CHECKING:
    from optuna.trial import BaseTrial

# It holds where each named parameter is active, and has one of its listed values.
Condition = dict[str, list[Value]]

# Stores have these keys for every parameter, whatever its type.
_PADDING = {"choices": [], "low": 0, "high": 0, "log": False}


@dataclass(frozen=True)
class Space:
    parameters: dict[str, Parameter]  # each after those that its condition names
    conditions: dict[str, Condition] = field(default_factory=dict)  # of those that have one
    forbidden: list[Condition] = field(default_factory=list)

    @property
    def default(self) -> Params:
        return self.active({})

    def active(self, values: Mapping[str, Value]) -> Params:
        """The parameters that apply, with defaults for those that are not given."""
        params: Params = {}
        for name, parameter in self.parameters.items():
            if self._applies(name, params):
                params[name] = values.get(name, parameter.default)

        return params

    def allows(self, params: Params) -> bool:
        return not any(_holds(combination, params) for combination in self.forbidden)

    def is_parent(self, name: str) -> bool:
        """Whether another parameter's condition names this one."""
        return any(name in condition for condition in self.conditions.values())

    def position(self, params: Params) -> list[float]:
        """A configuration as a point of the unit cube. An inactive parameter is at its default."""
        return [
            parameter.position(params.get(name, parameter.default))
            for name, parameter in self.parameters.items()
        ]

    def configuration_at(self, point: Sequence[float]) -> Params:
        """The configuration at a point of the unit cube. It may be forbidden."""
        values = {}
        for (name, parameter), position in zip(self.parameters.items(), point, strict=True):
            values[name] = parameter.value_at(position)

        return self.active(values)

    def encode(self, configurations: Sequence[Params]) -> NDArray[np.float64]:
        """A row of a model's inputs for each. An inactive parameter counts as its default."""
        columns = []
        for name, parameter in self.parameters.items():
            values = [params.get(name, parameter.default) for params in configurations]
            columns += parameter.encode(values)

        return np.array(columns, dtype=float).T

    def suggest(self, trial: "BaseTrial") -> Params:
        """Ask an Optuna trial for the parameters that apply. The result may be forbidden."""
        params: Params = {}
        for name, parameter in self.parameters.items():
            if self._applies(name, params):
                params[name] = parameter.suggest(trial, name)

        return params

    def definition(self) -> dict[str, Any]:
        """What a study stores of it."""
        dimensions = {}
        for name, parameter in self.parameters.items():
            dimensions[name] = {
                "default": parameter.default,
                **_PADDING,
                **parameter.definition(),
                "when": self.conditions.get(name, {}),
            }

        return {"dimensions": dimensions, "forbidden": self.forbidden}

    @classmethod
    def from_definition(cls, stored: Mapping[str, Any]) -> Self:
        parameters = {}
        conditions = {}
        for name, dimension in stored["dimensions"].items():
            content = dict(dimension)
            if not content["choices"]:
                del content["choices"]  # padding, which Categorical would claim

            parameters[name] = type_of(content).read(Table(content, name), content["default"])
            if content["when"]:
                conditions[name] = content["when"]

        return cls(parameters, conditions, stored["forbidden"])

    def _applies(self, name: str, params: Params) -> bool:
        return name not in self.conditions or _holds(self.conditions[name], params)


def _holds(condition: Condition, params: Params) -> bool:
    return all(name in params and params[name] in values for name, values in condition.items())
