"""Methods are compared on the same cases, whichever of their runs are missing."""

import numpy as np
import pytest

from tests.tuner.selection.planted import scenario_of
from tuner.selection.missing_runs import means_over_all_cases
from tuner.selection.models.training import TrainingSet


def test_a_method_gains_nothing_by_missing_the_hard_cases():
    whole = np.add.outer([0.0, 1.0, 2.0, 50.0, 90.0], [0.0, 1.0, 3.0])
    gappy = whole.copy()
    gappy[3:, 1] = np.nan
    gappy[0, 2] = np.nan

    assert means_over_all_cases(gappy) == pytest.approx(whole.mean(axis=0))


def test_a_method_that_was_seldom_run_is_the_worst_where_it_was_not():
    losses = [[1, 7, 0], *[[0, 6, np.nan]] * 4]

    regrets = TrainingSet(scenario_of([[0]] * 5, losses), seed=1).regrets

    assert regrets[:, 2].tolist() == [0, 6, 6, 6, 6]
    assert means_over_all_cases(np.array(losses)).tolist() == [0.2, 6.2, 4.8]
