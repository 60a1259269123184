"""Configurations as points: every number scaled to 0–1, and every choice as an index."""

import math

import numpy as np

from cmsa.parameters import Params, Value
from tuner.statistics import Floats
from tuner.study.space import Dimension, Space


def position(dimension: Dimension, value: Value) -> float:
    """Where a value lies in its dimension, from 0 to 1."""
    if dimension.choices:
        return (dimension.choices.index(value) + 0.5) / len(dimension.choices)
    low, high = _span(dimension)
    scaled = math.log(float(value)) if dimension.log else float(value)
    return (scaled - low) / (high - low) if high > low else 0.5


def value_at(dimension: Dimension, where: float) -> Value:
    if dimension.choices:
        return dimension.choices[min(int(where * len(dimension.choices)), len(dimension.choices) - 1)]
    low, high = _span(dimension)
    value = low + where * (high - low)
    return tidy(dimension, math.exp(value) if dimension.log else value)


def tidy(dimension: Dimension, value: float) -> Value:
    """Within range, and with no more digits than matter, since people copy these values."""
    if dimension.is_integer:
        value = round(value)
    elif dimension.high > dimension.low:
        scale = min(value, dimension.high - dimension.low) if dimension.log else dimension.high - dimension.low
        value = round(value, 4 - math.floor(math.log10(scale)))
    return min(max(value, dimension.low), dimension.high)


def encode(space: Space, configurations: list[Params]) -> Floats:
    """One row for each configuration. An inactive parameter counts as its default."""
    columns = []
    for name, dimension in space.dimensions.items():
        values = [params.get(name, dimension.default) for params in configurations]
        if not dimension.choices:
            columns.append([position(dimension, value) for value in values])
        for choice in dimension.choices[len(dimension.choices) == 2 :]:
            columns.append([0.7 * (value == choice) for value in values])
    return np.array(columns, dtype=float).T


def _span(dimension: Dimension) -> tuple[float, float]:
    margin = 0.5 if dimension.is_integer else 0.0  # so that the end values are as likely as the others
    low, high = dimension.low - margin, dimension.high + margin
    return (math.log(low), math.log(high)) if dimension.log else (low, high)
