"""What a selector learns from: cases with features, and each method's score on them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from instances.files.errors import InputError, unknown

Floats = NDArray[np.float64]
TIE = 1e-4  # scores within 0.01 % tie, and the quicker method wins
NRP_FEATURES = ("n", "m", "k", "ratio", "time", "requests")


@dataclass(frozen=True, eq=False)
class Evidence:
    """NaN is a missing feature or a missing run."""

    instances: list[str]  # of each case; one instance may have several
    feature_names: list[str]
    features: Floats
    methods: list[str]
    scores: Floats
    minimize: bool = False
    # Only our own runs have them, and there regret is relative. Of a counted run, these and the feature `time`
    # are units of work, so that no tie is broken by the wall's clock.
    seconds: Floats | None = None

    @property
    def is_nrp(self) -> bool:
        return self.seconds is not None

    @cached_property
    def regrets(self) -> Floats:
        scores = -self.scores if self.minimize else self.scores
        best = np.nanmax(scores, axis=1, keepdims=True)
        if not self.is_nrp:
            return best - scores
        relative = (best - scores) / np.where(best != 0, np.abs(best), 1)
        return np.where(relative <= TIE, 0.0, relative)

    @cached_property
    def delays(self) -> Floats:
        """A charge for time that is never more than a tie, so that it decides only between equals."""
        if self.seconds is None:
            return np.zeros_like(self.scores)
        share = (self.seconds / self.features[:, [self.feature_names.index("time")]]).clip(0, 1)
        return TIE * (share - np.nanmin(share, axis=1, keepdims=True))

    @property
    def losses(self) -> Floats:
        return self.regrets + self.delays

    def inputs(self, features: Floats | None = None) -> Floats:
        """Features as the models take them. For ours: sizes as logarithms, and the ratios that shape an instance."""
        features = self.features if features is None else features
        if not self.is_nrp:
            return features
        n, m, k, ratio, time, requests = (
            features[:, self.feature_names.index(name)] for name in NRP_FEATURES
        )
        n, m = n + 1, m + 1
        return np.column_stack(
            [*np.log([n, m, time, m / n, (n + m + k) / time, requests + 1]), k / n, ratio]
        )

    def cases(self, kept: NDArray[np.bool_]) -> "Evidence":
        instances = [name for name, keep in zip(self.instances, kept, strict=True) if keep]
        seconds = None if self.seconds is None else self.seconds[kept]
        return replace(
            self,
            instances=instances,
            features=self.features[kept],
            scores=self.scores[kept],
            seconds=seconds,
        )

    def among(self, methods: Sequence[str]) -> "Evidence":
        """Judged on these methods alone, on the cases that can tell them apart."""
        for method in methods:
            if method not in self.methods:
                raise InputError(f"--among: {unknown('method', method, self.methods)}")
        kept = [index for index, method in enumerate(self.methods) if method in methods]
        seconds = None if self.seconds is None else self.seconds[:, kept]
        fewer = replace(
            self,
            methods=[self.methods[at] for at in kept],
            scores=self.scores[:, kept],
            seconds=seconds,
        )
        fewer = fewer.cases((~np.isnan(fewer.scores)).sum(axis=1) >= min(2, len(kept)))
        for method, scores in zip(fewer.methods, fewer.scores.T, strict=True):
            if np.isnan(scores).all():
                raise InputError(
                    f"the method {method!r} was never run on the same instance as another, so it cannot be compared"
                )
        return fewer

    def to_dict(self) -> dict[str, Any]:
        return {
            name: np.where(np.isnan(value), np.array(None), value).tolist()
            if isinstance(value, np.ndarray)
            else value
            for name in self.__dataclass_fields__
            for value in [getattr(self, name)]
        }

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Evidence":
        """Raises ValueError, TypeError or KeyError where the parts do not fit together."""
        cases, methods = len(stored["instances"]), len(stored["methods"])
        widths = {"features": len(stored["feature_names"]), "scores": methods, "seconds": methods}
        arrays = {
            name: np.array(stored[name], dtype=float)
            for name in widths
            if name != "seconds" or stored[name] is not None
        }
        for name, array in arrays.items():
            if array.shape != (cases, widths[name]) or not array.size or np.isinf(array).any():
                raise ValueError(f"the table of {name} has the wrong shape or values")
        parts: dict[str, Any] = stored | arrays
        return cls(**parts)
