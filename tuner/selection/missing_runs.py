"""Tables of cases by methods in which NaN is a missing run, and lower is better."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def is_seldom_run(amounts: Floats) -> NDArray[np.bool_]:
    """Whether a method has under half the runs of another, and so is trusted only where it ran."""
    run_counts = (~np.isnan(amounts)).sum(axis=0)
    return 2 * run_counts < run_counts.max()


def worst_on_each_case(amounts: Floats) -> Floats:
    """As a column."""
    return np.nanmax(amounts, axis=1, keepdims=True)


def means_over_all_cases(amounts: Floats) -> Floats:
    """Each method's, with its missing runs filled in, so that easy cases flatter none.

    A missing run is its case's level plus its method's effect, or the worst on its case for a
    method that was seldom run.
    """
    is_missing = np.isnan(amounts)
    if not is_missing.any():
        return amounts.mean(axis=0)

    expected = np.where(is_seldom_run(amounts), worst_on_each_case(amounts), _additive_fit(amounts))
    return np.where(is_missing, expected.clip(0), amounts).mean(axis=0)


def _additive_fit(amounts: Floats) -> Floats:
    """By least squares, from the normal equations with the cases' levels eliminated."""
    was_run = (~np.isnan(amounts)).astype(float)
    shares = was_run / was_run.sum(axis=1, keepdims=True)

    information = np.diag(was_run.sum(axis=0)) - was_run.T @ shares
    totals = np.nansum(amounts - np.nanmean(amounts, axis=1, keepdims=True), axis=0)
    effects, *_ = np.linalg.lstsq(information, totals)

    return np.nanmean(amounts - effects, axis=1, keepdims=True) + effects
