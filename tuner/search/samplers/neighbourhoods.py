"""Configurations near given ones. They may repeat, or be forbidden."""

from collections.abc import Sequence

import numpy as np

from tuner.space.space import Space
from tuner.space.values import Params, Value
from tuner.statistics import Floats

_LOG_STEP_RANGE = (-4, -1)  # a step is from about 2 % to 37 % of a range
_REDRAW_CHANCE = 0.4  # of an unordered parameter that moves

_NEAR_VALUES = 4
_FAR_VALUES = 3


def neighbours(
    space: Space, centres: Sequence[Params], count: int, rng: np.random.Generator
) -> list[Params]:
    """Each after a normal step of its own size from a random centre, in one axis or up to all."""
    dimensions = len(space.parameters)
    chosen = rng.integers(len(centres), size=count)
    positions = np.array([space.position(params) for params in centres])[chosen]

    move_chances = rng.uniform(1 / dimensions, 1, (count, 1))
    is_moved = rng.random(positions.shape) < move_chances

    step_sizes = np.exp(rng.uniform(*_LOG_STEP_RANGE, (count, 1)))
    stepped = (positions + step_sizes * rng.normal(size=positions.shape)).clip(0, 1)

    is_ordered = np.array([parameter.is_ordered for parameter in space.parameters.values()])
    is_moved &= is_ordered | (rng.random(positions.shape) < _REDRAW_CHANCE)
    targets = np.where(is_ordered, stepped, rng.random(positions.shape))

    points = np.where(is_moved, targets, positions)
    return [space.configuration_at(point) for point in points.tolist()]


def single_changes(
    space: Space, params: Params, rng: np.random.Generator
) -> list[tuple[str, Value]]:
    """A few other values for each active parameter, near and far."""
    changes = []
    for name, value in params.items():
        parameter = space.parameters[name]

        values = parameter.extremes
        if parameter.is_ordered:
            positions = _positions_around(parameter.position(value), rng)
            values = [parameter.value_at(position) for position in positions.tolist()]

        changes += [(name, other) for other in dict.fromkeys(values) if other != value]

    return changes


def _positions_around(position: float, rng: np.random.Generator) -> Floats:
    steps = np.exp(rng.uniform(*_LOG_STEP_RANGE, _NEAR_VALUES // 2))
    return np.concatenate([position + steps, position - steps, rng.random(_FAR_VALUES)]).clip(0, 1)
