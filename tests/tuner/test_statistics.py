"""The tests and intervals, against enumeration, SciPy and worked values."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tuner.statistics import (
    exact_wilcoxon,
    hodges_lehmann,
    holm,
    mean_difference,
    pairs_needed,
    rank_biserial,
    relative_gains,
    sign_flip_test,
)


@given(st.lists(st.integers(-4, 4), max_size=9))
def test_the_exact_test_equals_enumeration_with_ties_and_zeros(differences):
    nonzero = np.array([value for value in differences if value])
    ranks = stats.rankdata(np.abs(nonzero))
    observed = abs(ranks @ np.sign(nonzero))

    patterns = product((-1, 1), repeat=len(ranks))
    is_as_extreme = [abs(ranks @ np.array(signs)) >= observed for signs in patterns]

    assert exact_wilcoxon(differences) == pytest.approx(np.mean(is_as_extreme))


def test_the_exact_test_equals_scipys_without_ties():
    differences = np.random.default_rng(1).normal(0.3, 1, 45)
    expected = stats.wilcoxon(differences, method="exact").pvalue

    assert exact_wilcoxon(differences) == pytest.approx(expected)


def test_the_interval_holds_just_the_shifts_that_the_test_accepts():
    differences = np.random.default_rng(2).normal(1, 1, 12)

    def is_accepted(shift):
        return exact_wilcoxon(differences - shift) > 0.05

    low, high = hodges_lehmann(differences).interval

    assert not is_accepted(low - 1e-6)
    assert is_accepted(low + 1e-6)
    assert is_accepted(high - 1e-6)
    assert not is_accepted(high + 1e-6)


def test_five_pairs_give_an_estimate_and_no_interval():
    assert hodges_lehmann([1, 2, 3, 4, 10]) == (3.0, None)


def test_holms_correction_keeps_the_order_of_the_p_values():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])


def test_more_comparisons_need_more_pairs():
    assert [pairs_needed(comparisons) for comparisons in (1, 2, 12)] == [6, 7, 9]


def test_the_effect_size_leaves_out_zeros():
    assert rank_biserial([3, 2, -1, 0]) == pytest.approx(4 / 6)


def test_relative_gains_cope_with_zeros_and_negatives():
    assert relative_gains([0, 5, -1, 1], [0, 0, -2, -1]).tolist() == [0, 1, 0.5, 2]


@given(st.lists(st.integers(-9, 9), min_size=2, max_size=9))
def test_the_test_of_the_mean_is_scipys_permutation_test(differences):
    expected = stats.permutation_test((differences,), np.mean, permutation_type="samples")

    assert sign_flip_test(differences) == pytest.approx(expected.pvalue)


def test_with_many_pairs_the_test_of_the_mean_is_near_the_exact_one():
    differences = [1] * 21 + [-1] * 9

    assert sign_flip_test(differences) == pytest.approx(stats.binomtest(21, 30).pvalue, abs=0.004)


@pytest.mark.parametrize("pairs", [6, 11, 25])
def test_the_means_interval_holds_just_the_shifts_that_its_test_accepts(pairs):
    differences = np.random.default_rng(pairs).lognormal(size=pairs)

    mean, (low, high) = mean_difference(differences)

    def is_accepted(shift):
        return sign_flip_test(differences - shift) > 0.05

    assert mean == pytest.approx(differences.mean())
    shifts = [low - 1e-9, low + 1e-9, high - 1e-9, high + 1e-9]
    assert list(map(is_accepted, shifts)) == [False, True, True, False]
