"""The Gaussian process's hyperparameters, and their prior."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tuner.statistics import Floats

PRIOR_WIDTH = 1.0  # the standard deviation of each logarithm, whose prior is normal

# The prior's medians. The variances are those of transformed scores.
_AMPLITUDE = 1.0
_ADDITIVE = 0.08
_TREND = 0.3
_LENGTH_SCALE = 0.45  # as a share of the unit cube's diagonal
_NUGGET = 0.02
_NOISE = 0.2


@dataclass(frozen=True)
class Hyperparameters:
    """As logarithms, in which they are fitted and stored."""

    log_amplitude: float
    log_additive: float
    log_trend: float
    log_length_scales: tuple[float, ...]  # one for each of the model's inputs
    log_nugget: float
    log_noise: float

    @classmethod
    def prior_mean(cls, input_count: int) -> Self:
        length_scales = [_LENGTH_SCALE * np.sqrt(input_count)] * input_count
        medians = [_AMPLITUDE, _ADDITIVE, _TREND, *length_scales, _NUGGET, _NOISE]
        return cls.from_vector(np.log(medians))

    @classmethod
    def from_vector(cls, vector: Floats | Sequence[float]) -> Self:
        amplitude, additive, trend, *length_scales, nugget, noise = map(float, vector)
        return cls(amplitude, additive, trend, tuple(length_scales), nugget, noise)

    def as_vector(self) -> Floats:
        variances = [self.log_amplitude, self.log_additive, self.log_trend]
        return np.array([*variances, *self.log_length_scales, self.log_nugget, self.log_noise])

    @property
    def amplitude(self) -> float:
        """The variance of the part of quality in which parameters interact."""
        return np.exp(self.log_amplitude)

    @property
    def additive(self) -> float:
        """The variance of an input's own effect, at a length scale of 1."""
        return np.exp(self.log_additive)

    @property
    def trend(self) -> float:
        """The variance of the slope of quality in the distance from the default."""
        return np.exp(self.log_trend)

    @property
    def length_scales(self) -> Floats:
        return np.exp(self.log_length_scales)

    @property
    def nugget(self) -> float:
        """The variance of the part that a configuration shares with no neighbour."""
        return np.exp(self.log_nugget)

    @property
    def noise(self) -> float:
        """The variance of one run around its configuration's quality."""
        return np.exp(self.log_noise)
