"""Paired comparisons. The unit is always the instance: average its seeds first."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

ALPHA = 0.05
Floats = NDArray[np.float64]


def relative_gains(ours: ArrayLike, theirs: ArrayLike) -> Floats:
    """Differences as a share of the pair's larger magnitude, so that no instance outweighs the others.

    Swapping the two only changes the sign, which the signed-rank test needs, and zeros and negatives do no harm.
    """
    one, other = np.asarray(ours, dtype=float), np.asarray(theirs, dtype=float)
    scale = np.maximum(np.abs(one), np.abs(other))
    scale = np.where(scale > 0, scale, 1.0)
    return one / scale - other / scale


def exact_wilcoxon(differences: ArrayLike) -> float:
    """The two-sided signed-rank test over all sign patterns. Zeros drop out, and ties share their rank.

    SciPy's exact method is not exact with ties, and it samples or approximates past 13 pairs that have them.
    """
    nonzero = _without_zeros(differences)
    ranks = np.rint(2 * stats.rankdata(np.abs(nonzero))).astype(int)
    smaller = min(ranks[nonzero > 0].sum(), ranks[nonzero < 0].sum())
    return min(1.0, 2 * float(_rank_sum_chances(ranks, smaller).sum()))


def approximate_wilcoxon(differences: ArrayLike, alternative: str = "two-sided") -> float:
    """The test as the paper ran it: the normal approximation, with the continuity correction."""
    nonzero = _without_zeros(differences)
    if not len(nonzero):
        return 1.0
    return float(
        stats.wilcoxon(
            nonzero, alternative=alternative, method="asymptotic", correction=True
        ).pvalue
    )


def hodges_lehmann(differences: ArrayLike) -> tuple[float, tuple[float, float] | None]:
    """The typical difference and the 95 % interval that go with the signed-rank test; six pairs at least for that."""
    values = np.asarray(differences, dtype=float)
    first, second = np.triu_indices(len(values))
    averages = np.sort((values[first] + values[second]) / 2)
    chances = _rank_sum_chances(np.arange(1, len(values) + 1), len(averages) // 2)
    outside = int((np.cumsum(chances) <= ALPHA / 2).sum())
    interval = (float(averages[outside - 1]), float(averages[-outside])) if outside else None
    return float(np.median(averages)), interval


def rank_biserial(differences: ArrayLike) -> float:
    """An effect size from −1 (every pair lost) to 1 (every pair won)."""
    nonzero = _without_zeros(differences)
    ranks = stats.rankdata(np.abs(nonzero))
    return float(ranks @ np.sign(nonzero) / ranks.sum()) if len(nonzero) else 0.0


def holm(p_values: Sequence[float]) -> list[float]:
    order = np.argsort(p_values, kind="stable")
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(
        np.asarray(p_values)[order] * np.arange(len(order), 0, -1)
    )
    return adjusted.clip(max=1.0).tolist()


def pairs_needed(comparisons: int) -> int:
    """The fewest instances with which an adjusted p-value can fall under 0.05."""
    return int(np.floor(np.log2(2 * comparisons / ALPHA))) + 1


def _without_zeros(differences: ArrayLike) -> Floats:
    # Rounded to 12 digits, so that floating-point noise neither breaks a tie nor hides a zero.
    values = np.array([float(f"{value:.12g}") for value in np.asarray(differences, dtype=float)])
    return values[np.abs(values) > 1e-14]


def _rank_sum_chances(ranks: NDArray[np.int64], largest: int) -> Floats:
    """The chance of each sum up to `largest`, where each rank counts with chance one half."""
    chances = np.zeros(largest + 1)
    chances[0] = 1.0
    for rank in ranks:
        chances[rank:] += chances[:-rank].copy()
        chances /= 2
    return chances
