"""The tests and intervals, against enumeration, SciPy and worked values."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tuner.search.verdict import compare
from tuner.statistics import (
    exact_wilcoxon,
    hodges_lehmann,
    holm,
    pairs_needed,
    rank_biserial,
    relative_gains,
)


@given(st.lists(st.integers(-4, 4), max_size=9))
def test_the_exact_test_equals_enumeration_with_ties_and_zeros(differences):
    nonzero = np.array([value for value in differences if value])
    ranks = stats.rankdata(np.abs(nonzero))
    sums = [abs(ranks @ np.array(signs)) for signs in product((-1, 1), repeat=len(ranks))]
    assert exact_wilcoxon(differences) == pytest.approx(
        np.mean(np.array(sums) >= abs(ranks @ np.sign(nonzero)))
    )


def test_the_exact_test_equals_scipys_without_ties():
    differences = np.random.default_rng(1).normal(0.3, 1, 45)
    assert exact_wilcoxon(differences) == pytest.approx(
        stats.wilcoxon(differences, method="exact").pvalue
    )


def test_the_interval_holds_just_the_shifts_that_the_test_accepts():
    differences = np.random.default_rng(2).normal(1, 1, 12)
    _, (low, high) = hodges_lehmann(differences)
    assert [
        exact_wilcoxon(differences - shift) > 0.05
        for shift in (low - 1e-6, low + 1e-6, high - 1e-6, high + 1e-6)
    ] == [False, True, True, False]
    assert hodges_lehmann([1, 2, 3, 4, 10]) == (3.0, None)


def test_worked_values():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])
    assert [pairs_needed(classes) for classes in (1, 2, 12)] == [6, 7, 9]
    assert rank_biserial([3, 2, -1, 0]) == pytest.approx(4 / 6)
    assert relative_gains([0, 5, -1, 1], [0, 0, -2, -1]).tolist() == [0, 1, 0.5, 2]


@pytest.mark.parametrize(
    ("factor", "sign", "gain"), [(1, 1, 0.25), (1, -1, -0.25), (-1, 1, -0.25), (-1, -1, 0.25)]
)
def test_the_gain_is_a_share_of_the_default_whatever_the_direction_and_sign(factor, sign, gain):
    default = factor * np.outer(10.0 ** np.arange(8), [1, 3])
    found = compare(1.25 * default, default, sign)
    assert (found.gain, *found.gain_interval) == pytest.approx((gain,) * 3)
    assert (found.pairs, found.p_value) == (8, 2 / 2**8)


def test_a_failed_test_run_is_the_largest_loss():
    default = np.arange(1.0, 8)[:, None]
    tuned = np.vstack([2 * default[:-1], [[np.nan]]])
    found = compare(tuned, default, 1)
    assert (found.wins, found.losses, found.failures, found.tuned, found.default) == (
        6,
        1,
        1,
        7.0,
        3.5,
    )
    assert found.p_value == exact_wilcoxon([1] * 6 + [-9])
