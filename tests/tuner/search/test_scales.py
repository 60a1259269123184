"""Scores on a common scale."""

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from tuner.search.scales import distances_from_quartiles, in_units, symmetrised, units_of

NORMAL = np.random.default_rng(1).normal(size=(60, 4))


def relative(scores):
    distances = distances_from_quartiles(scores)
    return in_units(distances, units_of(distances, instance_count=4))


def test_an_instances_offset_and_scale_do_not_matter():
    moved = NORMAL * [1, 1e-9, 1e12, 3] + [0, 0, -1e13, 7]

    assert_allclose(relative(moved), relative(NORMAL), atol=1e-9)


def test_one_huge_score_does_not_hide_the_differences_among_the_others():
    spoilt = NORMAL.copy()
    spoilt[NORMAL[:, 0].argmin(), 0] = -1e300

    others = NORMAL[:, 0] > NORMAL[:, 0].min()
    assert_allclose(relative(spoilt)[others], relative(NORMAL)[others], rtol=0.05)


def test_log_normal_costs_become_their_logarithms():
    scores = -np.exp(NORMAL)

    assert_allclose(symmetrised(scores, 4), NORMAL.mean(axis=0) - NORMAL)


def test_normal_scores_and_those_of_both_signs_stay_as_they_are():
    for scores in (5 + NORMAL, np.exp(NORMAL) - 1):
        assert_array_equal(symmetrised(scores, 4), scores)
