"""Relative regrets, with ties broken by time."""

import numpy as np
from numpy.testing import assert_allclose

from tuner.nrp.selection.scenario import NRP_FEATURES, NrpScenario


def test_regret_is_relative_and_time_only_breaks_a_tie():
    scenario = NrpScenario(
        instances=["only"],
        feature_names=list(NRP_FEATURES),
        features=np.array([[100, 50, 20, 0.3, 10, 4]]),
        methods=["best", "tied", "short"],
        scores=np.array([[100_000, 99_995, 90_000]]),
        seconds=np.array([[10, 5, 0]]),
    )

    assert_allclose(scenario.regrets, [[0, 0, 0.1]])
    assert_allclose(scenario.losses, [[1e-4, 0.5e-4, 0.1]])
