"""The surrogate's kernel against scikit-learn's."""

import numpy as np
from sklearn.gaussian_process.kernels import ConstantKernel, Matern

from tuner.search.surrogate import length_slopes, matern


def test_the_kernel_and_its_gradient_are_scikit_learns():
    rng = np.random.default_rng(1)
    points, others, weights = rng.random((9, 3)), rng.random((4, 3)), rng.normal(size=(9, 9))
    weights += weights.T
    settings, theirs = (
        np.log([1.7, 0.3, 1.0, 4.0, 0.02, 0.2]),
        ConstantKernel(1.7) * Matern([0.3, 1.0, 4.0], nu=2.5),
    )
    np.testing.assert_allclose(matern(settings, others, points), theirs(others, points))
    _, slopes = theirs(points, eval_gradient=True)
    np.testing.assert_allclose(
        length_slopes(settings, points, weights), np.tensordot(weights, slopes)[1:]
    )
