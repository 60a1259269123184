"""The [space] of a study file, with its `forbid`, [[forbidden]] and [[start]]."""

import warnings
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from instances.files.errors import InputError, at, unknown
from instances.files.tables import Table
from tuner.space.expression_checks import check_names, check_truth
from tuner.space.expressions import Expression
from tuner.space.numeric import Real
from tuner.space.parameter import Parameter
from tuner.space.space import Condition, Listing, Space
from tuner.space.values import Params, Value, identity
from tuner.study.parameters import read_bounds, read_parameter
from tuner.wording import assignments


def read_space(study: Table, defaults: Mapping[str, Value]) -> Space:
    """`defaults` are the target's own, for the parameters to which the file gives none."""
    table = study.table("space")
    if not table.content:
        raise table.error("has no parameter to tune")

    space = read_parameters(table, defaults)
    add_forbidden(space, study)

    _check_defaults(space, table, defaults)
    if not space.allows(space.default):
        raise study.error(f"the default configuration {space.default} is forbidden")

    return space


def read_parameters(table: Table, defaults: Mapping[str, Value]) -> Space:
    """The space of a [space] alone, in which nothing is forbidden yet."""
    space = Space({})
    for name in _parents_first(table):
        _add_parameter(space, name, table.table(name), defaults)

    return space


def add_forbidden(space: Space, study: Table) -> None:
    for row in study.tables("forbidden", []):
        space.forbidden.append(_read_listing(row, space.parameters))

    for text in study.each("forbid", str, []):
        space.forbidden.append(read_rule(text, f"{study.place}, forbid", space.parameters))


def read_starts(study: Table, space: Space) -> list[Params]:
    """The further configurations that the search begins from, each once."""
    starts = {}
    for table in study.tables("start", []):
        params = read_start(table, space)
        starts[identity(params)] = params

    starts.pop(identity(space.default), None)
    return list(starts.values())


def _add_parameter(space: Space, name: str, table: Table, defaults: Mapping[str, Value]) -> None:
    """The space must have its parents already."""
    bounds = read_bounds(table, space.parameters)
    parameter = read_parameter(table, defaults.get(name), bounds, space.parameters)
    condition = _read_condition(table, space.parameters)

    space.parameters[name] = parameter
    if bounds:
        space.bounds[name] = bounds
    if condition:
        space.conditions[name] = condition


def _read_condition(table: Table, parameters: Mapping[str, Parameter]) -> Condition:
    when = table.content.get("when")
    if isinstance(when, str):
        return read_rule(when, f"{table.place}, when", parameters)

    return _read_listing(table.table("when", {}), parameters)


def read_rule(text: str, place: str, parameters: Mapping[str, Parameter]) -> Expression:
    rule = Expression(text)
    with at(f"{place}: {text!r:.80}"):
        check_names(rule, list(parameters))
        check_truth(rule.tree, parameters)

    return rule


def _read_listing(table: Table, parameters: Mapping[str, Parameter]) -> Listing:
    listing = {}
    for name, listed in table.content.items():
        values = listed if isinstance(listed, list) else [listed]
        for value in values:
            _check_value(table, parameters, name, value)

        parameter = parameters[name]
        if isinstance(parameter, Real) and parameter.step is None and len(values) > 1:
            interval = f'"{min(values)} <= {name} <= {max(values)}"'
            warnings.warn(
                f"{table.place}: {name} = {values} means exactly these points of a real range; "
                f"for the interval, write {interval} in when or forbid",
                stacklevel=1,
            )

        listing[name] = values

    return listing


def read_start(table: Table, space: Space) -> Params:
    given = {}
    for name, value in table.content.items():
        _check_value(table, space.parameters, name, value)
        given[name] = space.parameters[name].normalised(value)

    params = space.active(given)
    for name, value in given.items():
        if name not in params:
            raise table.error(f"sets {name}, which is inactive with {assignments(params)}")
        if params[name] != value:
            raise table.error(f"{name} = {value!r} is outside the bounds that the others set")

    if not space.allows(params):
        raise table.error(f"the configuration {assignments(params)} is forbidden")

    return params


def _check_value(
    table: Table, parameters: Mapping[str, Parameter], name: str, value: object
) -> None:
    if name not in parameters:
        raise table.error(unknown("parameter", name, parameters))

    if not parameters[name].holds(value):
        raise table.error(f"{name} = {value!r} is outside {parameters[name].describe()}")


def _check_defaults(space: Space, table: Table, defaults: Mapping[str, Value]) -> None:
    """Only the parameters that are active by default need one."""
    for name, value in space.default.items():
        own = table.table(name)
        if "default" not in own and name not in defaults:
            raise own.error("the key 'default' is missing; the winner is compared with the default")

        if value != space.parameters[name].default:
            raise own.error("the default is outside the bounds that the other defaults set")


def _parents_first(table: Table) -> list[str]:
    names = list(table.content)
    parents = {name: _parents(table.table(name), names) for name in names}

    try:
        return list(TopologicalSorter(parents).static_order())
    except CycleError as error:
        circle = " → ".join(error.args[1])
        raise table.error(f"the conditions go round in a circle: {circle}") from None


def _parents(table: Table, known: list[str]) -> list[str]:
    """The parameters that one's condition and bounds mention."""
    parents = []
    for key in ("when", "low", "high"):
        given = table.content.get(key)

        if isinstance(given, str):
            expression = Expression(given)
            with at(f"{table.place}, {key}: {given!r:.80}"):
                check_names(expression, known)
            parents += expression.names

        elif key == "when" and isinstance(given, dict):
            if strangers := [name for name in given if name not in known]:
                cause = unknown("parameter", strangers[0], known)
                raise InputError(f"{table.place}, when: {cause}")
            parents += given

    return parents
