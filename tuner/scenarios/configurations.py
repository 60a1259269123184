"""irace's file of initial configurations: a header of names, and a row for each."""

import warnings
from pathlib import Path

from instances.files.errors import InputError, unknown
from instances.files.text import read_text
from tuner.scenarios.instances import words_in
from tuner.space.categorical import Categorical
from tuner.space.numeric import Real
from tuner.space.parameter import Parameter
from tuner.space.space import Space
from tuner.space.values import Params, Value, as_number, identity
from tuner.study.space_files.declarations import lines_of
from tuner.study.space_files.translation import matching_choice

_ABSENT = ("NA", "<NA>")


class _Unfit(Exception):
    """The message says why a row is no configuration of the space."""


def read_configurations(path: Path, space: Space) -> list[Params]:
    """Each once. One that lies outside the space is left out, with a warning."""
    lines = list(lines_of(path, read_text(path)))
    if len(lines) < 2:
        warnings.warn(f"{path}: lists no configuration", stacklevel=1)
        return []

    header, *rows = lines
    names = words_in(header.text, header.place)
    _check_names(names, space, header.place)

    configurations = {}
    for place, text in rows:
        cells = words_in(text, place)
        if len(cells) == len(names) + 1 and cells[0].isdecimal():
            del cells[0]  # R writes a row's number before it
        if len(cells) != len(names):
            raise InputError(f"{place}: has {len(cells)} values for {len(names)} parameters")

        try:
            params = _configuration(dict(zip(names, cells, strict=True)), space, place)
            configurations[identity(params)] = params
        except _Unfit as cause:
            warnings.warn(f"{place}: this configuration is left out, since {cause}", stacklevel=1)

    return list(configurations.values())


def _check_names(names: list[str], space: Space, place: str) -> None:
    for name in names:
        if name not in space.parameters:
            raise InputError(f"{place}: {unknown('parameter', name, space.parameters)}")
        if names.count(name) > 1:
            raise InputError(f"{place}: {name} has two columns")

    for name, parameter in space.parameters.items():
        if name not in names and not _is_fixed(parameter):
            raise InputError(f"{place}: has no column for {name}")


def _configuration(cells: dict[str, str], space: Space, place: str) -> Params:
    given = {name: text for name, text in cells.items() if text not in _ABSENT}
    values = {name: _value(text, space.parameters[name]) for name, text in given.items()}

    held = {name: value for name, value in values.items() if space.parameters[name].holds(value)}
    params = space.active(held)

    for name, value in params.items():
        parameter = space.parameters[name]
        if name not in given and not _is_fixed(parameter):
            raise _Unfit(f"{name} is active and has no value")
        if name in given and name not in held:
            raise _Unfit(f"{name} = {given[name]} is outside {parameter.describe()}")
        if name in given and value != held[name]:
            raise _Unfit(f"{name} = {given[name]} is outside the bounds that the others set")

    if not space.allows(params):
        raise _Unfit("it is forbidden")

    if inactive := [name for name in given if name not in params]:
        cause = f"the values of inactive parameters are taken as NA: {', '.join(inactive)}"
        warnings.warn(f"{place}: {cause}", stacklevel=1)

    return params


def _value(text: str, parameter: Parameter) -> Value:
    """Of the parameter's type, or else the text as it is."""
    if isinstance(parameter, Categorical):
        return matching_choice(text, list(map(str, parameter.choices))) or text

    number = as_number(text)
    if number is None:
        return text
    if isinstance(parameter, Real):
        return float(round(number, parameter.digits))

    return number if number % 1 else int(number)


def _is_fixed(parameter: Parameter) -> bool:
    return isinstance(parameter, Categorical) and len(parameter.choices) == 1
