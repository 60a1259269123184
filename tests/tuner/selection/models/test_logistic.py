"""What smooth pairwise classifiers are for."""

import numpy as np

from tests.tuner.selection.planted import scenario_of
from tuner.selection.models.logistic import LogisticModel
from tuner.selection.models.training import TrainingSet


def test_it_leaves_a_method_before_its_rare_failures_outweigh_its_wins():
    rng = np.random.default_rng(1)
    size = rng.random(800)

    # From a size of 0.45 on, the failures cost more than the steady method's 5 %.
    fails = rng.random(800) < (size - 0.4).clip(0)
    risky = np.where(fails, 1.0, 0.0)
    steady = np.where(fails, 0.0, 0.05)
    losses = np.column_stack([risky, steady, np.full(800, 2.0)])
    features = np.column_stack([size, np.full(800, 3.0), np.full(800, np.nan)])

    model = LogisticModel(TrainingSet(scenario_of(features, losses), seed=1))
    preferences = model.preferences(np.array([[0.2, 3, 1], [0.7, 99, np.nan]]))

    assert preferences.argsort().tolist() == [[0, 1, 2], [1, 0, 2]]
