"""Extremely randomised trees for regression, on targets of any scale."""

import numpy as np
from sklearn import config_context
from sklearn.tree import ExtraTreeRegressor

from tuner.selection.scenario import Floats


class ExtraTrees:
    """Grown and asked one by one: on small tables, scikit-learn's forest is mostly overhead."""

    def __init__(
        self, n_estimators: int, seed: int, *, min_samples_leaf: int, max_features: float = 1.0
    ) -> None:
        stream = np.random.RandomState(seed)  # the trees draw from it in turn
        self._trees = [
            ExtraTreeRegressor(
                min_samples_leaf=min_samples_leaf, max_features=max_features, random_state=stream
            )
            for _ in range(n_estimators)
        ]
        self._scale = 1.0

    def fit(self, inputs: Floats, targets: Floats, sample_weight: Floats | None = None) -> None:
        """`targets` has a column for each output. Nothing may be missing."""
        self._scale = float(np.abs(targets).max()) or 1.0  # trees take a tiny variance for none

        # Converted once, to what each tree would convert them to.
        points = np.asfortranarray(inputs, dtype=np.float32)
        scaled_targets = np.ascontiguousarray(targets / self._scale)

        with config_context(assume_finite=True, skip_parameter_validation=True):
            for tree in self._trees:
                tree.fit(points, scaled_targets, sample_weight)

    def predict(self, inputs: Floats) -> Floats:
        """The trees' mean, with a column for each output."""
        points = np.ascontiguousarray(inputs, dtype=np.float32)

        with config_context(assume_finite=True):
            total = sum(tree.predict(points) for tree in self._trees)

        return np.reshape(total, (len(points), -1)) * (self._scale / len(self._trees))
