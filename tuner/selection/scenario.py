"""What a selector learns from: cases with features, and each method's score on them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from instances.files.errors import Argument, InputError, unknown

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Scenario:
    """Each array has a row for each case, and NaN for a missing feature or a missing run.

    A subclass that knows what its features and scores mean may refine `regrets`, `tie_breaks`,
    `limit_shares`, `inputs` and `quantities`.
    """

    instances: list[str]  # of each case; one instance may have several
    feature_names: list[str]
    features: Floats
    methods: list[str]
    scores: Floats
    minimize: bool = False

    # Whether differences in `inputs` mean the same all along an axis. Unknown features may be on
    # any scale, so that only their order can be trusted.
    has_scaled_inputs: ClassVar[bool] = False

    tie: ClassVar[float] = 0.0  # a regret up to this counts as none

    @property
    def oriented_scores(self) -> Floats:
        """With higher as better."""
        return -self.scores if self.minimize else self.scores

    @property
    def best_scores(self) -> Floats:
        """The oracle's oriented score on each case, as a column."""
        return np.nanmax(self.oriented_scores, axis=1, keepdims=True)

    @cached_property
    def regrets(self) -> Floats:
        """How far each run falls short of the best on its case."""
        return self.best_scores - self.oriented_scores

    @cached_property
    def tie_breaks(self) -> Floats:
        """A charge for each run that decides between equal regrets."""
        return np.zeros_like(self.scores)

    @cached_property
    def limit_shares(self) -> Floats:
        """The share of its limit that each run spent."""
        return np.ones_like(self.scores)

    @property
    def losses(self) -> Floats:
        """What a selector minimises. Users are shown only the regrets."""
        return self.regrets + self.tie_breaks

    @property
    def run_counts(self) -> NDArray[np.intp]:
        """How many of the methods were run on each case."""
        return (~np.isnan(self.scores)).sum(axis=1)

    def inputs(self, features: Floats) -> Floats:
        """Rows of features as the models take them."""
        return features

    def quantities(self, features: Floats) -> dict[str, Floats]:
        """Rows of features as named columns, in which a query can go beyond what was measured."""
        return dict(zip(self.feature_names, features.T, strict=True))

    def of_cases(self, kept: Mask) -> Self:
        return replace(
            self,
            instances=list(compress(self.instances, kept)),
            features=self.features[kept],
            scores=self.scores[kept],
        )

    def of_methods(self, columns: list[int]) -> Self:
        methods = [self.methods[column] for column in columns]
        return replace(self, methods=methods, scores=self.scores[:, columns])

    def among(self, methods: Sequence[str]) -> Self:
        """Judged on these methods alone, on the cases that can tell them apart."""
        for method in methods:
            if method not in self.methods:
                raise InputError(Argument("among"), ": ", unknown("method", method, self.methods))

        columns = [column for column, method in enumerate(self.methods) if method in methods]
        narrowed = self.of_methods(columns)

        runs_needed = min(2, len(columns))
        comparable = narrowed.of_cases(narrowed.run_counts >= runs_needed)

        for method, scores in zip(comparable.methods, comparable.scores.T, strict=True):
            if np.isnan(scores).all():
                raise InputError(
                    f"the method {method!r} was never run on the same instance as another, "
                    "so it cannot be compared"
                )

        return comparable

    def trainable_part(self) -> Self:
        """The cases that can tell methods apart. Refuse too few to cross-validate."""
        if len(self.methods) < 2:
            raise InputError("a selector needs scores of at least two methods")

        comparable = self.among(self.methods)
        if len(set(comparable.instances)) < 2:
            raise InputError(
                "cross-validation needs at least two instances on which methods can be compared"
            )

        return comparable
