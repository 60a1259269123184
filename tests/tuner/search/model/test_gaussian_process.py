"""The Gaussian process against a dense calculation, and its gradient against finite differences."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.tuner.search.dense_process import (
    BLOCK_WEIGHTS,
    HYPERPARAMETERS,
    DenseProcess,
    uneven_scores,
)
from tuner.search.model.gaussian_process import (
    Observations,
    Posterior,
    Prediction,
    fit_hyperparameters,
    negative_log_posterior,
)
from tuner.search.model.hyperparameters import PRIOR_WIDTH, Hyperparameters

OBSERVATIONS = Observations.from_scores(*uneven_scores(), BLOCK_WEIGHTS)
PRIOR_MEAN = Hyperparameters.prior_mean(3).as_vector()


def objective(vector):
    value, _ = negative_log_posterior(vector, OBSERVATIONS, PRIOR_MEAN)
    return value


def drawn_from_the_prior(seed):
    return np.random.default_rng(seed).normal(PRIOR_MEAN, PRIOR_WIDTH)


@pytest.mark.parametrize("seed", range(3))
def test_the_negative_log_posterior_is_that_of_a_dense_gaussian(seed):
    vector = drawn_from_the_prior(seed)

    dense = DenseProcess(*uneven_scores(), BLOCK_WEIGHTS, Hyperparameters.from_vector(vector))
    log_prior = -np.sum((vector - PRIOR_MEAN) ** 2) / (2 * PRIOR_WIDTH**2)

    # The weights add a constant, which the real one leaves out.
    _, _, was_run = uneven_scores()
    constant = np.log(BLOCK_WEIGHTS) @ (was_run.sum(axis=0) - 1).clip(0) / 2

    expected = constant - dense.log_likelihood() - log_prior
    assert objective(vector) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("seed", range(3))
def test_its_whole_gradient_matches_central_differences(seed):
    vector = drawn_from_the_prior(seed)
    step = 1e-5
    shifts = step * np.eye(len(vector))
    rises = np.array([objective(vector + shift) - objective(vector - shift) for shift in shifts])

    _, gradient = negative_log_posterior(vector, OBSERVATIONS, PRIOR_MEAN)

    assert_allclose(gradient, rises / (2 * step), atol=1e-6)


def test_the_candidates_posterior_is_the_dense_one():
    mean, covariance = DenseProcess(*uneven_scores(), BLOCK_WEIGHTS).of_candidates()

    posterior = Posterior(OBSERVATIONS, HYPERPARAMETERS)

    assert_allclose(posterior.mean, mean, atol=1e-10)
    assert_allclose(posterior.covariance, covariance, atol=1e-10)


def test_a_prediction_is_the_dense_one():
    new_points = np.random.default_rng(2).random((5, 3))
    mean, covariance = DenseProcess(*uneven_scores(), BLOCK_WEIGHTS).at(new_points)

    prediction = Prediction(Posterior(OBSERVATIONS, HYPERPARAMETERS), new_points)
    columns = [prediction.covariance_with(index) for index in range(5)]

    assert_allclose(prediction.mean, mean, atol=1e-10)
    assert_allclose(prediction.variance, np.diag(covariance), atol=1e-10)
    assert_allclose(columns, covariance, atol=1e-10)


def test_repeated_fits_end_where_the_gradient_vanishes():
    fitted = HYPERPARAMETERS
    for _ in range(5):
        fitted = fit_hyperparameters(OBSERVATIONS, fitted)

    value, gradient = negative_log_posterior(fitted.as_vector(), OBSERVATIONS, PRIOR_MEAN)

    assert value < objective(HYPERPARAMETERS.as_vector())
    assert_allclose(gradient, 0, atol=1e-3)
