"""A space of parameters, with its conditions, dependent bounds and forbidden combinations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from instances.files.tables import Table
from tuner.space.expressions import Expression
from tuner.space.numeric import Integer, Real
from tuner.space.parameter import Parameter
from tuner.space.types import type_of
from tuner.space.values import Params, Value, as_number

if TYPE_CHECKING:
    from optuna.trial import BaseTrial

# It holds where each named parameter is active, and has one of its listed values.
Listing = dict[str, list[Value]]
Condition = Listing | Expression

Bounds = dict[str, Expression]  # a range's "low" or "high" or both, where they depend on others

# Stores have these keys for every parameter, whatever its type.
_PADDING = {"choices": [], "low": 0, "high": 0, "log": False}


@dataclass(frozen=True)
class Space:
    """A parameter is active where its condition holds, and those in its bounds are active."""

    parameters: dict[str, Parameter]  # each after those that its condition and bounds name
    conditions: dict[str, Condition] = field(default_factory=dict)  # of those that have one
    forbidden: list[Condition] = field(default_factory=list)
    bounds: dict[str, Bounds] = field(default_factory=dict)  # of those that have any

    @property
    def default(self) -> Params:
        return self.active({})

    def active(self, values: Mapping[str, Value]) -> Params:
        """The parameters that apply, within their bounds, with defaults for those not given."""
        params: Params = {}
        for name, parameter in self.parameters.items():
            value = values.get(name, parameter.default)

            if name not in self.conditions and name not in self.bounds:
                params[name] = value
            elif self._applies(name, params):
                params[name] = self._bounded(name, value, params)

        return params

    def allows(self, params: Params) -> bool:
        for name in self.bounds.keys() & params.keys():
            domain = self._narrowed(name, params)
            if domain is None or not domain.holds(params[name]):
                return False

        return not any(self._holds(rule, params) for rule in self.forbidden)

    def is_parent(self, name: str) -> bool:
        """Whether another parameter's condition or bounds name this one."""
        bounds = [bound for ends in self.bounds.values() for bound in ends.values()]
        return any(name in _names_in(each) for each in [*self.conditions.values(), *bounds])

    def is_conditional(self, name: str) -> bool:
        """Whether a parameter may be inactive."""
        bounds = self.bounds.get(name, {}).values()
        parents = [parent for bound in bounds for parent in bound.names]
        return name in self.conditions or any(map(self.is_conditional, parents))

    def position(self, params: Params) -> list[float]:
        """A configuration as a point of the unit cube. An inactive parameter is at its default."""
        point = []
        for name, parameter in self.parameters.items():
            if name in params:
                point.append(self._domain(name, params).position(params[name]))
            else:
                point.append(parameter.position(parameter.default))

        return point

    def configuration_at(self, point: Sequence[float]) -> Params:
        """The configuration at a point of the unit cube. It may be forbidden."""
        params: Params = {}
        for name, position in zip(self.parameters, point, strict=True):
            if self._applies(name, params):
                params[name] = self._domain(name, params).value_at(position)

        return params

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
                params[name] = self._bounded(name, parameter.suggest(trial, name), params)

        return params

    def definition(self) -> dict[str, Any]:
        """What a study stores of it."""
        dimensions = {}
        for name, parameter in self.parameters.items():
            dimensions[name] = {
                "default": parameter.default,
                **_PADDING,
                **parameter.definition(),
                "when": _as_stored(self.conditions.get(name, {})),
            }
            if ends := self.bounds.get(name):
                dimensions[name]["bounds"] = {end: bound.text for end, bound in ends.items()}

        return {"dimensions": dimensions, "forbidden": list(map(_as_stored, self.forbidden))}

    @classmethod
    def from_definition(cls, stored: Mapping[str, Any]) -> Self:
        parameters = {}
        conditions = {}
        bounds = {}
        for name, dimension in stored["dimensions"].items():
            content = dict(dimension)
            if not content["choices"]:
                del content["choices"]  # padding, which Categorical would claim

            parameters[name] = type_of(content).read(Table(content, name), content["default"])
            if content["when"]:
                conditions[name] = _from_stored(content["when"])
            if ends := content.get("bounds"):
                bounds[name] = {end: Expression(text) for end, text in ends.items()}

        return cls(parameters, conditions, list(map(_from_stored, stored["forbidden"])), bounds)

    def _applies(self, name: str, params: Params) -> bool:
        for bound in self.bounds.get(name, {}).values():
            if not params.keys() >= set(bound.names):
                return False

        return name not in self.conditions or self._holds(self.conditions[name], params)

    def _holds(self, condition: Condition, params: Params) -> bool:
        if isinstance(condition, Expression):
            return bool(condition.value(params, self.parameters))

        return all(name in params and params[name] in values for name, values in condition.items())

    def _domain(self, name: str, params: Params) -> Parameter:
        """An active parameter's, given its parents. If they leave it no value, `allows` says no."""
        narrowed = self._narrowed(name, params) if name in self.bounds else None
        return narrowed or self.parameters[name]

    def _narrowed(self, name: str, params: Params) -> Integer | Real | None:
        parameter = self.parameters[name]
        assert isinstance(parameter, Integer | Real)

        ends = {"low": parameter.low, "high": parameter.high}
        for end, bound in self.bounds[name].items():
            value = bound.value(params, self.parameters)
            number = None if value is None else as_number(value)
            if number is None:
                return None

            ends[end] = number

        return parameter.between(**ends)

    def _bounded(self, name: str, value: Value, params: Params) -> Value:
        if name not in self.bounds:
            return value

        domain = self._narrowed(name, params)
        if domain is None or domain.holds(value):
            return value

        return domain.nearest(float(value))


def _names_in(condition: Condition) -> list[str]:
    return condition.names if isinstance(condition, Expression) else list(condition)


def _as_stored(condition: Condition) -> Listing | str:
    return condition.text if isinstance(condition, Expression) else condition


def _from_stored(stored: Listing | str) -> Condition:
    return Expression(stored) if isinstance(stored, str) else stored
