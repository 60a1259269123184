"""The winner's test against the default."""

import numpy as np
import pytest

from tuner.search.verdict import Winner, compare
from tuner.statistics import exact_wilcoxon
from tuner.study.aggregate import Aggregate

DEFAULT_SCORES = np.outer(10.0 ** np.arange(8), [1, 3])  # eight unlike instances, two seeds


@pytest.mark.parametrize(
    ("factor", "sign", "gain"), [(1, 1, 0.25), (1, -1, -0.25), (-1, 1, -0.25), (-1, -1, 0.25)]
)
def test_the_gain_is_a_share_of_the_default_whatever_the_direction_and_sign(factor, sign, gain):
    default = factor * DEFAULT_SCORES

    test = compare(1.25 * default, default, sign)

    assert test.gain == pytest.approx(gain)
    assert test.gain_interval == pytest.approx((gain, gain))
    assert test.pairs == 8
    assert test.p_value == 2 / 2**8


def test_a_failed_test_run_is_the_largest_loss():
    default = np.arange(1.0, 8)[:, np.newaxis]
    tuned = 2 * default
    tuned[-1] = np.nan

    test = compare(tuned, default, sign=1)

    assert (test.wins, test.losses, test.failures) == (6, 1, 1)
    assert (test.tuned, test.default) == (7.0, 3.5)
    assert test.p_value == exact_wilcoxon([1] * 6 + [-9])


def column(*scores):
    return np.array(scores, dtype=float)[:, np.newaxis]


def test_a_few_wins_among_many_ties_are_significant():
    default = column(*range(1, 101))
    tuned = default.copy()
    tuned[:29] *= 1.1

    test = compare(tuned, default, sign=1)

    assert (test.wins, test.ties, test.losses) == (29, 71, 0)
    assert (test.p_value, test.gain, test.verdict) == (2 / 2**29, 0, "better")


def test_crashes_among_ties_are_significantly_worse():
    default = column(*range(1, 31))
    tuned = default.copy()
    tuned[:8] = np.nan

    test = compare(tuned, default, sign=1)

    assert (test.wins, test.ties, test.losses) == (0, 22, 8)
    assert (test.p_value, test.verdict) == (2 / 2**8, "worse")
    assert (test.tuned_failures, test.default_failures, test.gain) == (8, 0, 0)


def test_the_verdict_follows_the_test_where_the_sound_instances_point_the_other_way():
    default = column(*[np.nan] * 14, *[1.0] * 6)
    tuned = column(*[1.5] * 20)

    test = compare(tuned, default, sign=-1)

    assert (test.verdict, test.default_failures, test.unsound_pairs) == ("better", 14, 14)
    assert (test.gain, test.gain_basis) == (pytest.approx(-0.5), "default")
    assert test.gain_interval == pytest.approx((-0.5, -0.5))


def test_there_is_no_gain_without_a_sound_instance():
    test = compare(column(*range(1, 7)), column(*[np.nan] * 6), sign=1)

    assert np.isnan(test.gain)
    assert (test.tuned, test.default, test.gain_interval) == (None, None, None)
    assert test.verdict == "better"


def test_rounding_noise_is_a_tie():
    test = compare(column(0.1 + 0.2, 2), column(0.3, 1), sign=1)

    assert (test.wins, test.ties, test.losses) == (1, 1, 0)


@pytest.mark.parametrize(
    ("factors", "recommended"),
    [
        ([0.8] * 9 + [1.3] * 3, "default"),
        ([1.2] * 9 + [0.7] * 3, "tuned"),
        ([1.0] * 12, "tuned"),
    ],
)
def test_a_winner_that_is_behind_is_not_recommended_however_large_p_is(factors, recommended):
    test = compare(column(*factors), column(*[1.0] * 12), sign=1)

    assert test.verdict == "no significant difference"
    assert Winner({"x": 1}, False, test).recommended == recommended


def test_a_winner_prints_its_parameters_and_the_gist_of_its_test():
    test = compare(1.25 * DEFAULT_SCORES, DEFAULT_SCORES, sign=1)

    assert repr(Winner({"x": 0.3}, False, test)) == (
        "Winner(params={'x': 0.3}, is_default=False, "
        "test=Comparison(verdict='better', gain=0.25, p_adjusted=0.007812, pairs=8))"
    )


def test_the_plain_mean_is_swayed_by_one_large_loss():
    default = np.array([[1.0]] * 11 + [[1000.0]])
    tuned = default * np.array([[1.5]] * 11 + [[0.5]])

    relative = compare(tuned, default, sign=1)
    mean = compare(tuned, default, sign=1, aggregate=Aggregate.MEAN)

    assert (relative.verdict, mean.verdict) == ("better", "no significant difference")
    assert mean.gain == pytest.approx((5.5 - 500) / 1011)
    assert Winner({}, False, mean).recommended == "default"


def test_rounding_error_is_a_tie_for_the_plain_mean_too():
    test = compare(np.full((8, 1), 0.1 + 0.2), np.full((8, 1), 0.3), 1, Aggregate.MEAN)

    assert (test.p_value, test.gain, test.ties) == (1, 0, 8)
