"""Wilcoxon signed-rank tests of one method against another, over a table of cells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from tuner.statistics import (
    approximate_wilcoxon,
    exact_wilcoxon,
    holm,
    rank_biserial,
    relative_gains,
    wins_and_losses,
)

PAPER_PAIRS = (
    ("cmsa_r", "exact"),
    ("cmsa_s", "exact"),
    ("cmsa_s", "cmsa_r"),
)
OUR_PAIRS = (
    ("tuned", "exact"),
    ("tuned", "cmsa_r"),
    ("tuned", "cmsa_s"),
    ("auto", "exact"),
    ("auto", "cmsa_r"),
    ("auto", "cmsa_s"),
    ("auto", "tuned"),
)


@dataclass(frozen=True)
class PairTest:
    """Wins, gains and effects are those of `first` over `second`."""

    first: str
    second: str
    cells: int  # in which both have a mean
    wins: int
    losses: int
    p_two_sided: float  # as the paper ran it: on plain differences, by the normal approximation
    p_greater: float  # the same, one-sided
    p_exact: float  # two-sided, on relative differences
    p_adjusted: float  # Holm's, across the pairs tested together
    effect: float  # the rank-biserial correlation
    median_gain: float  # NaN without cells


def pair_tests(cells: pd.DataFrame, pairs: Sequence[tuple[str, str]]) -> list[PairTest]:
    """A test for each pair. The cells must be of one ratio, since an instance must count once."""
    tests = [_single_test(cells, first, second) for first, second in pairs]
    adjusted = holm([test.p_exact for test in tests])

    return [replace(test, p_adjusted=p) for test, p in zip(tests, adjusted, strict=True)]


def _single_test(cells: pd.DataFrame, first: str, second: str) -> PairTest:
    means = cells[[first, second]].dropna()
    first_means = means[first].to_numpy(dtype=float)
    second_means = means[second].to_numpy(dtype=float)

    differences = first_means - second_means
    gains = relative_gains(first_means, second_means)
    p_exact = exact_wilcoxon(gains)
    wins, losses = wins_and_losses(gains)

    return PairTest(
        first=first,
        second=second,
        cells=len(gains),
        wins=wins,
        losses=losses,
        p_two_sided=approximate_wilcoxon(differences),
        p_greater=approximate_wilcoxon(differences, "greater"),
        p_exact=p_exact,
        p_adjusted=p_exact,  # a test that stands alone needs no correction
        effect=rank_biserial(gains),
        median_gain=float(np.median(gains)) if len(gains) else np.nan,
    )
