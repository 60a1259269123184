"""Growing the trees that tell which cases are alike."""

import numpy as np
from sklearn.ensemble import ExtraTreesRegressor

from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours.forest import LEAF, Forest
from tuner.selection.scenario import Floats

_MAX_TREES = 60
_MIN_LEAF_CASES = 3
_MAX_TRIED_INPUTS = 12  # at each split
_SPEED_WEIGHT = 0.3  # beside the regrets' 1
_DECIMALS = 4  # of a threshold, which keeps the file small


def grow_forest(training: TrainingSet) -> Forest:
    """Extra trees that split on every method's regret and, less, on its speed."""
    # The cube root keeps a regret of 0.1 % visible beside one of 100 %.
    regrets = _standardised(np.cbrt(training.regrets))
    speeds = _standardised(training.log_limit_shares)

    regressor = ExtraTreesRegressor(
        min(training.trees, _MAX_TREES),
        min_samples_leaf=_MIN_LEAF_CASES,
        max_features=min(training.points.shape[1], _MAX_TRIED_INPUTS),
        random_state=training.seed,
    )
    regressor.fit(training.points, np.hstack([regrets, _SPEED_WEIGHT * speeds]))
    return _as_data(regressor)


def _standardised(columns: Floats) -> Floats:
    deviations = np.where(np.ptp(columns, axis=0) > 0, columns.std(axis=0), np.inf)
    return (columns - columns.mean(axis=0)) / deviations


def _as_data(regressor: ExtraTreesRegressor) -> Forest:
    trees = [estimator.tree_ for estimator in regressor.estimators_]
    sizes = [tree.node_count for tree in trees]

    columns = np.concatenate([tree.feature for tree in trees])
    thresholds = np.concatenate([tree.threshold for tree in trees])
    offsets = np.concatenate([tree.children_right - np.arange(tree.node_count) for tree in trees])

    is_leaf = offsets < 0
    return Forest(
        roots=np.cumsum([0, *sizes[:-1]]),
        columns=np.where(is_leaf, LEAF, columns),
        thresholds=np.where(is_leaf, 0, thresholds.round(_DECIMALS)),
        right_offsets=np.where(is_leaf, 0, offsets),
    )
