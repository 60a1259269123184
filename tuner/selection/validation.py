"""Cross-validation: what a selector is worth on instances that it has not seen."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from tuner.selection.assessment import Assessment
from tuner.selection.evidence import Evidence, Floats
from tuner.selection.models import Models, families_for

Indices = NDArray[np.int64]
OUTER_FOLDS, _INNER_FOLDS = 10, 4
_INNER_TREES = 30
_RESAMPLES = 4000
_LEAST_INSTANCES = 8  # with fewer, a bootstrap interval means nothing


def random_folds(instances: Sequence[str], count: int, seed: int) -> Indices:
    """A fold for each case, which never splits an instance."""
    names, group = np.unique(instances, return_inverse=True)
    return (np.random.default_rng(seed).permutation(len(names)) % count)[group]


@threadpool_limits.wrap(1)  # on matrices this small, threads only wait for each other
def assess(evidence: Evidence, folds: Indices, seed: int) -> Assessment:
    """Nested: each fold's family is chosen on the other folds alone."""
    families = families_for(evidence)
    by_family = {family: np.zeros_like(evidence.scores) for family in families}
    chosen = np.zeros_like(evidence.scores)
    for fold in np.unique(folds):
        training, held_out = evidence.cases(folds != fold), folds == fold
        models = Models(training, seed)
        for family in families:
            by_family[family][held_out] = models.preferences(family, evidence.features[held_out])
        inner = _held_out(
            training, families, random_folds(training.instances, _INNER_FOLDS, seed), seed
        )
        chosen[held_out] = by_family[_best_family(training, inner)][held_out]
    return _assessment(evidence, chosen, by_family, len(np.unique(folds)), seed)


def assess_quickly(evidence: Evidence, seed: int) -> Assessment:
    """The forest alone, for a set of methods that training did not foresee."""
    by_family = _held_out(
        evidence, ["forest"], random_folds(evidence.instances, _INNER_FOLDS, seed), seed
    )
    return _assessment(evidence, by_family["forest"], by_family, _INNER_FOLDS, seed)


def assess_choices(evidence: Evidence, preferences: Floats, seed: int) -> Assessment:
    """Preferences that were fixed without these runs."""
    return _assessment(evidence, preferences, {"given": preferences}, 0, seed)


def _held_out(
    evidence: Evidence, families: list[str], folds: Indices, seed: int
) -> dict[str, Floats]:
    preferences = {family: np.zeros_like(evidence.scores) for family in families}
    for fold in np.unique(folds) if len(set(folds)) > 1 else ():
        models = Models(evidence.cases(folds != fold), seed, _INNER_TREES)
        for family in families:
            preferences[family][folds == fold] = models.preferences(
                family, evidence.features[folds == fold]
            )
    return preferences


def _paid(amounts: Floats, preferences: Floats) -> Floats:
    """Each case's amount for the most preferred of the methods that were run on it."""
    choices = np.where(np.isnan(amounts), np.inf, preferences).argmin(axis=1)
    return amounts[np.arange(len(amounts)), choices]


def _best_family(evidence: Evidence, preferences: dict[str, Floats]) -> str:
    """The first family within a standard error of the best, since smaller leads are mostly luck."""
    losses = {family: _paid(evidence.losses, each) for family, each in preferences.items()}
    least = min(losses.values(), key=np.mean)
    return next(
        f
        for f, loss in losses.items()
        if np.mean(loss - least) <= np.std(loss - least) / np.sqrt(len(least))
    )


def _assessment(
    evidence: Evidence, chosen: Floats, by_family: dict[str, Floats], folds: int, seed: int
) -> Assessment:
    # The best single method is picked in hindsight, which can only flatter it, never the selector.
    fixed_order = np.nanmean(evidence.losses, axis=0)
    ours, single = (_paid(evidence.regrets, preferences) for preferences in (chosen, fixed_order))
    saved_loss = _paid(evidence.losses, fixed_order) - _paid(evidence.losses, chosen)
    _, group = np.unique(evidence.instances, return_inverse=True)
    by_instance = np.array([np.bincount(group, amounts) for amounts in (ours, single, saved_loss)])
    rng, count = np.random.default_rng(seed), by_instance.shape[1]
    resampled = np.array(
        [by_instance[:, rng.integers(count, size=count)].sum(axis=1) for _ in range(_RESAMPLES)]
    )
    shares = [
        1 - selector / best_single
        for selector, best_single, _ in resampled.tolist()
        if best_single > 0
    ]
    has_interval = count >= _LEAST_INSTANCES
    return Assessment(
        methods=evidence.methods,
        family=_best_family(evidence, by_family),
        best_single=evidence.methods[int(fixed_order.argmin())],
        beats_best_single=bool(has_interval and np.quantile(resampled[:, 2], 0.025) > 0),
        selector_regret=float(ours.mean()),
        best_single_regret=float(single.mean()),
        oracle_regret=0.0,
        gap_closed=float(1 - ours.sum() / single.sum()) if single.any() else None,
        gap_closed_interval=np.quantile(shares, [0.025, 0.975]).tolist()
        if shares and has_interval
        else None,
        family_regrets={
            family: float(_paid(evidence.regrets, each).mean())
            for family, each in by_family.items()
        },
        cases=len(ours),
        instances=count,
        folds=folds,
    )
