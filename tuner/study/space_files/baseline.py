"""A default for a space whose file has none. The winner is tested against it."""

import warnings
from dataclasses import replace

import numpy as np

from instances.files.errors import InputError
from instances.files.tables import Table
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.wording import assignments

_CENTRE = 0.5
_TRIES = 20_000


def with_baseline(space: Space, params: Params, place: str, origin: str, advice: str = "") -> Space:
    """The space with `params` as its default. A warning says so, and what their `origin` is."""
    notice = f"{place}: there is no default, so the baseline is {origin} ({assignments(params)})"
    warnings.warn(f"{notice}; {advice}" if advice else notice, stacklevel=1)

    parameters = dict(space.parameters)
    for name, value in params.items():
        parameter = parameters[name]
        parameters[name] = parameter.read(Table(parameter.definition(), name), value)

    return replace(space, parameters=parameters)


def with_central_default(space: Space, place: str, advice: str) -> Space:
    """It says so, with `advice` on how to give a default."""
    params = space.configuration_at([_CENTRE] * len(space.parameters))
    origin = "the centre of the space"

    if not space.allows(params):
        params = _allowed_near_centre(space, place)
        origin = "a configuration near the centre of the space, which is itself forbidden"

    return with_baseline(space, params, place, origin, advice)


def _allowed_near_centre(space: Space, place: str) -> Params:
    """Ever more coordinates of the centre are drawn at random, and always alike."""
    rng = np.random.default_rng(0)
    size = len(space.parameters)

    for share in np.geomspace(1 / size, 2, _TRIES).tolist():
        is_moved = rng.random(size) < share
        point = np.where(is_moved, rng.random(size), _CENTRE)

        params = space.configuration_at(point.tolist())
        if space.allows(params):
            return params

    raise InputError(
        f"{place}: {_TRIES:,} random configurations were all forbidden; "
        "loosen the rules, or give a configuration to start from"
    )
