"""The surrogate's comparisons of candidates, against a dense calculation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.tuner.search.dense_process import HYPERPARAMETERS, DenseProcess, uneven_scores
from tuner.search.model.surrogate import Surrogate
from tuner.search.runs import DEFAULT, PlannedRun
from tuner.search.scores import ScoreTable


@pytest.fixture
def surrogate_and_dense():
    points, scores, was_run = uneven_scores()
    runs = [PlannedRun(*cell) for cell in np.argwhere(was_run)]
    table = ScoreTable(runs, scores[was_run], was_run.shape, instance_count=2)

    surrogate = Surrogate(points, table, [DEFAULT], HYPERPARAMETERS)
    return surrogate, DenseProcess(points, table.transformed(), was_run, table.block_weights())


def standard_deviations(contrasts, covariance):
    return np.sqrt(np.diag(contrasts @ covariance @ contrasts.T))


def test_a_lead_is_a_difference_over_its_standard_error(surrogate_and_dense):
    surrogate, dense = surrogate_and_dense
    mean, covariance = dense.of_candidates()
    others_less_third = np.delete(np.eye(7) - np.eye(7)[2], 2, axis=0)
    expected = others_less_third @ mean / standard_deviations(others_less_third, covariance)

    leads = surrogate.leads_over(2)

    assert leads[2] == 0
    assert_allclose(np.delete(leads, 2), expected)


def test_standard_errors_are_of_the_difference_from_the_mean(surrogate_and_dense):
    surrogate, dense = surrogate_and_dense
    _, covariance = dense.of_candidates()
    each_less_mean = np.eye(7) - 1 / 7

    assert_allclose(surrogate.standard_errors(), standard_deviations(each_less_mean, covariance))
