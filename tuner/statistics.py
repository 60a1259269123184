"""Paired comparisons. The unit is always the instance: average its seeds first."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

ALPHA = 0.05
Floats = NDArray[np.float64]

# So that floating-point noise neither breaks a tie nor hides a zero.
_SIGNIFICANT_DIGITS = 12
_LARGEST_ZERO = 1e-14

_MAX_ENUMERATED = 16  # pairs, whose subsets are all tried
_DRAWN_SUBSETS = 2**16 - 1


class Estimate(NamedTuple):
    value: float
    interval: tuple[float, float] | None  # 95 %


def relative_gains(ours: ArrayLike, theirs: ArrayLike) -> Floats:
    """(ours − theirs) / max(|ours|, |theirs|), so that no instance outweighs the others.

    Swapping the two only changes the sign, which the signed-rank test needs, and zeros and
    negatives do no harm.
    """
    our_scores = np.asarray(ours, dtype=float)
    their_scores = np.asarray(theirs, dtype=float)

    larger = np.maximum(np.abs(our_scores), np.abs(their_scores))
    scale = np.where(larger > 0, larger, 1.0)
    return our_scores / scale - their_scores / scale


def exact_wilcoxon(differences: ArrayLike) -> float:
    """The p-value of the two-sided signed-rank test, over all patterns of signs.

    Zeros drop out, and ties share their rank. SciPy's exact method is not exact with ties, and it
    samples or approximates past 13 pairs that have them.
    """
    nonzero = _without_zeros(differences)

    # Doubled, since a shared rank may end in a half.
    ranks = np.rint(2 * stats.rankdata(np.abs(nonzero))).astype(int)
    smaller_sum = min(ranks[nonzero > 0].sum(), ranks[nonzero < 0].sum())

    one_tail = float(_rank_sum_probabilities(ranks, smaller_sum).sum())
    return min(1.0, 2 * one_tail)


def approximate_wilcoxon(differences: ArrayLike, alternative: str = "two-sided") -> float:
    """The test as the paper ran it: the normal approximation, with the continuity correction."""
    nonzero = _without_zeros(differences)
    if len(nonzero) == 0:
        return 1.0

    test = stats.wilcoxon(nonzero, alternative=alternative, method="asymptotic", correction=True)
    return float(test.pvalue)


def hodges_lehmann(differences: ArrayLike) -> Estimate:
    """The typical difference and its interval, which go with the signed-rank test.

    It is the median of the Walsh averages (d_i + d_j) / 2, for i ≤ j. The interval runs from the
    k-th smallest of them to the k-th largest, where the test rejects the rank sums below k. With
    fewer than six pairs it rejects none, and there is no interval.
    """
    values = np.asarray(differences, dtype=float)
    first, second = np.triu_indices(len(values))
    averages = np.sort((values[first] + values[second]) / 2)
    median = float(np.median(averages))

    ranks = np.arange(1, len(values) + 1)
    lower_tail = np.cumsum(_rank_sum_probabilities(ranks, len(averages) // 2))
    rejected_sums = int((lower_tail <= ALPHA / 2).sum())
    if rejected_sums == 0:
        return Estimate(median, None)

    low = float(averages[rejected_sums - 1])
    high = float(averages[-rejected_sums])
    return Estimate(median, (low, high))


def sign_flip_test(differences: ArrayLike) -> float:
    """The p-value of the two-sided permutation test of the mean difference.

    Flipping a subset's signs gives a mean at least as high just where the subset's is at most 0.
    """
    values = np.asarray(differences, dtype=float)
    means = _subset_means(values)

    noise = _LARGEST_ZERO * np.abs(values).max(initial=0)
    one_tail = 1 + min((means <= noise).sum(), (means >= -noise).sum())
    return min(1.0, 2 * float(one_tail) / (1 + len(means)))


def mean_difference(differences: ArrayLike) -> Estimate:
    """With the interval that goes with `sign_flip_test` (Hartigan, 1969); none under six pairs."""
    values = np.asarray(differences, dtype=float)
    means = np.sort(_subset_means(values))

    rejected = int(ALPHA / 2 * (1 + len(means)))
    if rejected == 0:
        return Estimate(float(values.mean()), None)

    return Estimate(float(values.mean()), (float(means[rejected - 1]), float(means[-rejected])))


def rank_biserial(differences: ArrayLike) -> float:
    """An effect size from −1 (every pair lost) to 1 (every pair won): Σ signed ranks / Σ ranks."""
    nonzero = _without_zeros(differences)
    if len(nonzero) == 0:
        return 0.0

    ranks = stats.rankdata(np.abs(nonzero))
    return float(ranks @ np.sign(nonzero) / ranks.sum())


def wins_and_losses(differences: ArrayLike) -> tuple[int, int]:
    """The pairs above zero and those below it. The rest are the ties that the tests drop."""
    nonzero = _without_zeros(differences)
    return int((nonzero > 0).sum()), int((nonzero < 0).sum())


def is_tie(gains: Floats) -> NDArray[np.bool_]:
    """Whether each relative gain is no more than floating-point noise."""
    return np.abs(gains) <= _LARGEST_ZERO


def holm(p_values: Sequence[float]) -> list[float]:
    """Adjusted p-values, in the given order.

    Of m in ascending order, the i-th becomes the largest (m − j + 1) p_j for j ≤ i, or 1 at most.
    """
    order = np.argsort(p_values, kind="stable")
    ascending = np.asarray(p_values)[order]
    factors = np.arange(len(order), 0, -1)

    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(ascending * factors)
    return adjusted.clip(max=1.0).tolist()


def pairs_needed(comparisons: int) -> int:
    """The fewest instances with which an adjusted p-value can fall under `ALPHA`.

    Winning all of n pairs gives p = 2 / 2ⁿ, which Holm's correction multiplies by `comparisons`.
    """
    return int(np.floor(np.log2(2 * comparisons / ALPHA))) + 1


def _subset_means(values: Floats) -> Floats:
    """Of every subset but the empty one; of a fixed random draw of them, where there are many."""
    if len(values) <= _MAX_ENUMERATED:
        numbers = np.arange(1, 2 ** len(values))
        memberships = ((numbers >> place) & 1 for place in range(len(values)))
    else:
        rng = np.random.default_rng(0)
        memberships = (rng.integers(2, size=_DRAWN_SUBSETS) for _ in values)

    sums = np.zeros(1)
    sizes = np.zeros(1)
    for value, is_member in zip(values, memberships, strict=True):
        sums = sums + value * is_member
        sizes = sizes + is_member

    return sums[sizes > 0] / sizes[sizes > 0]


def _without_zeros(differences: ArrayLike) -> Floats:
    values = np.asarray(differences, dtype=float)
    rounded = np.array([float(f"{value:.{_SIGNIFICANT_DIGITS}g}") for value in values])
    return rounded[np.abs(rounded) > _LARGEST_ZERO]


def _rank_sum_probabilities(ranks: NDArray[np.int64], largest: int) -> Floats:
    """Of each sum from 0 to `largest`, where each rank counts with probability one half."""
    probabilities = np.zeros(largest + 1)
    probabilities[0] = 1.0

    # With one more rank r, P(sum) becomes (P(sum) + P(sum − r)) / 2.
    for rank in ranks:
        probabilities[rank:] += probabilities[:-rank].copy()
        probabilities /= 2

    return probabilities
