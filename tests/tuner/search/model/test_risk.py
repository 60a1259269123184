"""The model of rare disasters."""

import numpy as np

from tuner.search.model.risk import Risk

POINTS = np.random.default_rng(1).random((200, 2))
RUN_COUNTS = np.full(200, 2)
PROBES = np.array([[0.1, 0.1], [0.9, 0.1], [0.1, 0.9]])


def risk_of(is_struck, points=POINTS):
    losses = np.zeros((200, 2))
    losses[is_struck, 0] = 20
    return Risk(points, RUN_COUNTS, losses)


def expected_losses(is_struck):
    return risk_of(is_struck).expected_loss(PROBES)


def test_without_disasters_nothing_is_lost():
    assert expected_losses(np.zeros(200, dtype=bool)).tolist() == [0, 0, 0]


def test_beyond_an_edge_the_loss_is_the_disasters_mean():
    is_beyond = POINTS[:, 1] > 0.6
    is_struck = is_beyond & (np.arange(200) % 5 == 0)
    mean_loss = 20 * is_struck.sum() / RUN_COUNTS[is_beyond].sum()

    safe, also_safe, beyond = expected_losses(is_struck)

    assert max(safe, also_safe) < 0.01
    assert abs(beyond / (2 * np.arcsinh(mean_loss / 2)) - 1) < 0.1


def test_disasters_that_strike_everywhere_keep_the_search_from_nowhere():
    assert risk_of(np.arange(200) % 10 == 0).likely_loss(PROBES).tolist() == [0, 0, 0]


def test_the_search_may_go_halfway_into_an_untried_gap():
    points = np.repeat([[0.0], [1.0]], 100, axis=0)
    risk = risk_of(np.arange(200) < 30, points)
    probes = np.array([[0.4], [0.6]])

    assert (risk.expected_loss(probes) > 0.5).all()
    assert (risk.likely_loss(probes) > 0).tolist() == [True, False]
