"""The surrogate's kernel against scikit-learn's."""

import numpy as np
from numpy.testing import assert_allclose
from sklearn.gaussian_process.kernels import ConstantKernel, Matern

from tuner.search.model.hyperparameters import Hyperparameters
from tuner.search.model.kernel import length_scale_gradient, matern

HYPERPARAMETERS = Hyperparameters.from_vector(np.log([1.7, 0.3, 1.0, 4.0, 0.02, 0.2]))
REFERENCE = ConstantKernel(1.7) * Matern([0.3, 1.0, 4.0], nu=2.5)


def test_the_kernel_is_scikit_learns():
    rng = np.random.default_rng(1)
    points = rng.random((4, 3))
    others = rng.random((9, 3))

    assert_allclose(matern(HYPERPARAMETERS, points, others), REFERENCE(points, others))


def test_its_gradient_is_scikit_learns():
    rng = np.random.default_rng(1)
    points = rng.random((9, 3))
    weights = rng.normal(size=(9, 9))
    weights += weights.T

    _, by_pair = REFERENCE(points, eval_gradient=True)
    _, *by_length_scales = np.tensordot(weights, by_pair)

    assert_allclose(length_scale_gradient(HYPERPARAMETERS, points, weights), by_length_scales)
