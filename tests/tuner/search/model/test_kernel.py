"""The surrogate's kernel against a dense calculation."""

import numpy as np
from numpy.testing import assert_allclose

from tests.tuner.search.dense_process import HYPERPARAMETERS, dense_kernel
from tuner.search.model.hyperparameters import Hyperparameters
from tuner.search.model.kernel import Embedding, inputs_of

RNG = np.random.default_rng(1)
ORIGIN = RNG.random(3)
POINTS = RNG.random((4, 3))
OTHERS = RNG.random((9, 3))


def embedded(points):
    return Embedding(inputs_of(points, ORIGIN), HYPERPARAMETERS)


def test_the_covariance_is_the_sum_of_its_three_parts():
    expected = dense_kernel(HYPERPARAMETERS, ORIGIN, POINTS, OTHERS)

    assert_allclose(embedded(POINTS).covariance(embedded(OTHERS)), expected)


def test_the_variance_is_its_diagonal():
    expected = dense_kernel(HYPERPARAMETERS, ORIGIN, POINTS, POINTS)

    assert_allclose(embedded(POINTS).variance(), np.diag(expected))


def test_its_gradient_matches_central_differences():
    weights = np.random.default_rng(2).normal(size=(9, 9))
    weights += weights.T

    def weighted_sum(vector):
        kernel = dense_kernel(Hyperparameters.from_vector(vector), ORIGIN, OTHERS, OTHERS)
        return (weights * kernel).sum()

    vector = HYPERPARAMETERS.as_vector()
    step = 1e-5
    shifts = step * np.eye(len(vector))[:-2]  # the nugget and the noise are not the kernel's
    rises = np.array([weighted_sum(vector + each) - weighted_sum(vector - each) for each in shifts])

    assert_allclose(embedded(OTHERS).gradient(weights), rises / (2 * step), atol=1e-6)
