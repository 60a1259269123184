"""The acquisition function's running updates, against conditioning on the whole batch at once."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.tuner.search.dense_process import (
    BLOCK_WEIGHTS,
    HYPERPARAMETERS,
    DenseProcess,
    uneven_scores,
)
from tuner.search.model.gaussian_process import Observations, Posterior, Prediction
from tuner.search.samplers.acquisition import UpperConfidenceBound, select_batch

POOL = np.random.default_rng(2).random((30, 3))
MEAN, COVARIANCE = DenseProcess(*uneven_scores(), BLOCK_WEIGHTS).at(POOL)
BEST = int(np.argmax(MEAN))


@pytest.fixture
def prediction():
    observations = Observations.from_scores(*uneven_scores(), BLOCK_WEIGHTS)
    return Prediction(Posterior(observations, HYPERPARAMETERS), POOL)


def variance_given(picks):
    """Of each point's difference from the best, once the picks' have been observed in two runs."""
    identity = np.eye(len(POOL))
    less_best = identity - identity[BEST]
    prior = less_best @ COVARIANCE @ less_best.T

    noise = (HYPERPARAMETERS.nugget + HYPERPARAMETERS.noise) / 2
    observed = prior[np.ix_(picks, picks)] + noise * np.eye(len(picks))
    explained = prior[:, picks] @ np.linalg.inv(observed) @ prior[picks]
    return np.diag(prior - explained).clip(0)


@pytest.mark.parametrize("picks", [[], [BEST], [4], [4, 17, BEST, 9, 23]])
def test_assumed_runs_leave_the_variance_of_direct_conditioning(prediction, picks):
    acquisition = UpperConfidenceBound(prediction)

    for pick in picks:
        acquisition.assume_run(pick)

    assert_allclose(acquisition.variance, variance_given(picks), atol=1e-10)


@pytest.mark.parametrize("exploration_weight", [0.0, 0.5, 2.5])
def test_a_batch_is_the_best_mean_and_then_each_highest_bound(prediction, exploration_weight):
    expected = [BEST]
    for _ in range(7):
        bounds = MEAN + exploration_weight * np.sqrt(variance_given(expected))
        bounds[expected] = -np.inf
        expected.append(int(np.argmax(bounds)))

    assert select_batch(prediction, 8, exploration_weight) == expected


def test_a_batch_is_no_larger_than_the_pool(prediction):
    assert sorted(select_batch(prediction, 100, 1.0)) == list(range(len(POOL)))
