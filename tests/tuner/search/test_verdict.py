"""The winner's test against the default."""

import numpy as np
import pytest

from tuner.search.verdict import Winner, compare
from tuner.statistics import exact_wilcoxon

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


def test_a_winner_prints_its_parameters_and_the_gist_of_its_test():
    test = compare(1.25 * DEFAULT_SCORES, DEFAULT_SCORES, sign=1)

    assert repr(Winner({"x": 0.3}, False, test)) == (
        "Winner(params={'x': 0.3}, is_default=False, "
        "test=Comparison(verdict='better', gain=0.25, p_adjusted=0.007812, pairs=8))"
    )
