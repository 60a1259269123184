"""A noisy cost, whose instances differ in optimum, scale and offset, and whose mean is known."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from tuner.space.space import Space
from tuner.space.values import Params, identity
from tuner.statistics import Floats
from tuner.study.seeds import derived_seed

_QUIRKS = 12


class _Traits(NamedTuple):
    """The standard normal numbers that make an instance."""

    quirks: Floats
    scale: float
    offset: float


@dataclass(frozen=True)
class NoisyFunction:
    """A run costs scale · (shape · relative noise + noise + any disaster) + offset."""

    space: Space
    shape: Callable[[Params, Floats], float]  # of an instance's quirks too; about 0 at its best
    optimum: Params  # of the typical instance
    scale_spread: float  # the standard deviation of the logarithm of an instance's scale
    noise: float = 0.0  # normal, in units of the shape
    relative_noise: float = 0.0  # log-normal with mean 1, as of running times
    offset_spread: float = 0.0
    disaster_chance: Callable[[Params], float] = lambda _: 0.0
    disaster_cost: float = 0.0  # in units of the shape

    def expected(self, params: Params, instance: int) -> float:
        shape = self.shape(params, _traits(instance).quirks)
        risk = self.disaster_chance(params) * self.disaster_cost
        return self._scale(instance) * (shape + risk) + self._offset(instance)

    def run(self, params: Params, instance: int, seed: int) -> float:
        """A seed's luck differs between configurations, as a randomised solver's does."""
        rng = np.random.default_rng(derived_seed(identity(params), instance, seed))
        added_luck, relative_luck = rng.normal(size=2)

        factor = math.exp(self.relative_noise * relative_luck - self.relative_noise**2 / 2)
        cost = self.shape(params, _traits(instance).quirks) * factor + self.noise * added_luck

        if rng.random() < self.disaster_chance(params):
            cost += self.disaster_cost

        return self._scale(instance) * cost + self._offset(instance)

    def _scale(self, instance: int) -> float:
        return math.exp(self.scale_spread * _traits(instance).scale)

    def _offset(self, instance: int) -> float:
        return self.offset_spread * _traits(instance).offset


@cache
def _traits(instance: int) -> _Traits:
    *quirks, scale, offset = np.random.default_rng(instance).normal(size=_QUIRKS + 2).tolist()
    return _Traits(np.array(quirks), scale, offset)
