"""What the cases near a query lead one to expect of each method, and the order that follows."""

from dataclasses import dataclass, replace

import numpy as np

from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours.forest import Indices
from tuner.selection.neighbours.nearness import Neighbours
from tuner.selection.scenario import Floats

_STANDARD_ERRORS = 1.645  # a one-sided 95 % test
_WHOLE_LIMIT = 0.95  # a method that spends more of its limit is no quicker than one that spends all


@dataclass(frozen=True, eq=False)
class Estimate:
    order: Indices  # of the methods, the most preferred first
    regrets: Floats  # by method; they never fall along the order
    limit_shares: Floats | None = None  # by method, where speed is known


def estimate(
    training: TrainingSet, near: Neighbours, regrets: Floats, *, trusts_speed: bool = True
) -> Estimate:
    """By the mean of the `regrets`, and among equals by the geometric mean of their time.

    A method that would pass the single best solver is charged with the doubt about its lead, so it
    passes only where the cases support that. One that leads all the same is shown without it.
    """
    single_best = training.single_best
    is_other = np.arange(training.method_count) != single_best
    log_shares = training.log_limit_shares

    def with_charges(regret_charges: Floats | float, speed_charges: Floats | float) -> Estimate:
        means = near.mean(regrets) + regret_charges
        figures = np.where(means <= training.scenario.tie, 0.0, means)
        shares = _rounded(np.exp(near.mean(log_shares) + speed_charges))

        keys = (is_other, shares) if trusts_speed else (shares, is_other)
        order = np.lexsort((*keys, figures))  # the last key counts most
        return Estimate(order, figures, shares)

    plain = with_charges(0, 0)
    places = np.argsort(plain.order)
    rates = np.where(places < places[single_best], _STANDARD_ERRORS, 0)

    charged = with_charges(
        rates * near.standard_error_against(regrets, single_best),
        rates * near.standard_error_against(log_shares, single_best),
    )

    is_leader = np.arange(training.method_count) == charged.order[0]
    return replace(charged, regrets=np.where(is_leader, plain.regrets, charged.regrets))


def estimate_along(training: TrainingSet, near: Neighbours, preferences: Floats) -> Estimate:
    """In another model's order, with the nearest regrets to the means that never fall along it."""
    from scipy.optimize import isotonic_regression  # start-up time

    order = np.argsort(preferences, kind="stable")

    figures = np.empty(len(order))
    figures[order] = isotonic_regression(near.mean(training.regrets)[order]).x
    return Estimate(order, figures)


def intervals(near: Neighbours, regrets: Floats, figures: Floats, tails: Floats) -> Floats:
    """For each tail, a row of lower ends and one of upper ends, which reach the `figures`."""
    lower = np.minimum(near.quantiles(regrets, tails), figures)
    upper = np.maximum(near.quantiles(regrets, 1 - tails), figures)
    return np.stack([lower, upper], axis=1)


def _rounded(shares: Floats) -> Floats:
    """To two digits, as they are shown."""
    return np.array([1.0 if share > _WHOLE_LIMIT else float(f"{share:.2g}") for share in shares])
