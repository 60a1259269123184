"""The stored trees, and the weights that they give, against scikit-learn and NumPy."""

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.ensemble import ExtraTreesRegressor

from tests.tuner.selection.planted import scenario_of
from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours import growing
from tuner.selection.neighbours.nearness import Nearness, Neighbours


def test_the_neighbours_mean_is_the_forests_own_prediction(monkeypatch):
    monkeypatch.setattr(growing, "_DECIMALS", 12)
    rng = np.random.default_rng(1)
    features = rng.random((80, 3))
    queries = rng.random((20, 3))
    training = TrainingSet(scenario_of(features, rng.random((80, 2)) + features[:, :2]), seed=1)

    regressor = ExtraTreesRegressor(9, min_samples_leaf=3, random_state=1)
    regressor.fit(training.points, training.regrets)
    nearness = Nearness(training, growing._as_data(regressor))

    means = [near.mean(training.regrets) for near in nearness.neighbours(queries)]
    assert_allclose(means, regressor.predict(training.points_of(queries)))


def test_weighted_quantiles_are_numpys():
    rng = np.random.default_rng(1)
    table = rng.integers(5, size=(40, 3)).astype(float)
    near = Neighbours(np.arange(5, 30), rng.dirichlet(np.ones(25)))
    levels = np.array([0.02, 0.1, 0.5, 0.9, 0.98])

    expected = np.quantile(table[5:30], levels, axis=0, weights=near.weights, method="inverted_cdf")
    assert_array_equal(near.quantiles(table, levels), expected)


def test_with_equal_weights_the_standard_error_is_the_usual_one():
    table = np.random.default_rng(1).random((16, 2))
    near = Neighbours(np.arange(16), np.full(16, 1 / 16))

    usual = (table[:, 1] - table[:, 0]).std() / 4
    assert_allclose(near.standard_error_against(table, 0), [0, usual])
