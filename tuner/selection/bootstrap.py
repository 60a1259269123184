"""Whether a selector beats the single best solver, by a percentile bootstrap over instances."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tuner.selection.scenario import Floats

_RESAMPLES = 4000
_LEAST_INSTANCES = 8  # with fewer, a bootstrap interval means nothing

# The ends of a 95 % interval.
_LOWER_QUANTILE = 0.025
_UPPER_QUANTILE = 0.975


@dataclass(frozen=True)
class Comparison:
    is_selector_ahead: bool  # in its losses, throughout the interval
    gap_closed: float | None  # 1 − Σ selector's regrets / Σ single best solver's regrets
    gap_closed_interval: list[float] | None


def compare(
    instances: Sequence[str],
    selector_regrets: Floats,
    single_best_regrets: Floats,
    saved_losses: Floats,
    seed: int,
) -> Comparison:
    """Each argument but the seed has an entry for each case."""
    gap_closed = None
    if single_best_regrets.any():
        gap_closed = float(1 - selector_regrets.sum() / single_best_regrets.sum())

    if len(set(instances)) < _LEAST_INSTANCES:
        return Comparison(is_selector_ahead=False, gap_closed=gap_closed, gap_closed_interval=None)

    amounts = [selector_regrets, single_best_regrets, saved_losses]
    selector_totals, single_best_totals, saved_totals = _resampled_totals(instances, amounts, seed)

    return Comparison(
        is_selector_ahead=bool(np.quantile(saved_totals, _LOWER_QUANTILE) > 0),
        gap_closed=gap_closed,
        gap_closed_interval=_gap_closed_interval(selector_totals, single_best_totals),
    )


def _resampled_totals(instances: Sequence[str], amounts: list[Floats], seed: int) -> Floats:
    """A row for each amount, with its total in each resample. An instance's cases go together."""
    names, instance_of_case = np.unique(instances, return_inverse=True)
    by_instance = np.array([np.bincount(instance_of_case, amount) for amount in amounts])

    rng = np.random.default_rng(seed)
    totals = []
    for _ in range(_RESAMPLES):
        drawn = rng.integers(len(names), size=len(names))
        totals.append(by_instance[:, drawn].sum(axis=1))

    return np.array(totals).T


def _gap_closed_interval(selector_totals: Floats, single_best_totals: Floats) -> list[float] | None:
    has_gap = single_best_totals > 0
    if not has_gap.any():
        return None

    shares = 1 - selector_totals[has_gap] / single_best_totals[has_gap]
    return np.quantile(shares, [_LOWER_QUANTILE, _UPPER_QUANTILE]).tolist()
