"""Cross-validation: what a selector is worth on instances that it has not seen.

Preferences have a row for each case and a column for each method, and lower is better.
"""

import logging
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from tuner.selection.assessment import NEIGHBOURS, Assessment
from tuner.selection.bootstrap import compare
from tuner.selection.missing_runs import means_over_all_cases
from tuner.selection.models.families import families_for, family_named
from tuner.selection.models.training import TREES, TrainingSet
from tuner.selection.neighbours.accuracy import with_accuracy
from tuner.selection.scenario import Floats, Scenario

Folds = NDArray[np.int64]  # each case's fold

OUTER_FOLDS = 10
_INNER_FOLDS = 4
_INNER_TREES = 30
_QUICK_FAMILY = "forest"

_logger = logging.getLogger(__name__)


def random_folds(instances: Sequence[str], count: int, seed: int) -> Folds:
    """A fold for each case, which never splits an instance."""
    names, instance_of_case = np.unique(instances, return_inverse=True)
    fold_of_instance = np.random.default_rng(seed).permutation(len(names)) % count

    return fold_of_instance[instance_of_case]


def assess(
    scenario: Scenario, folds: Folds, seed: int, surcharges: Floats | None = None
) -> Assessment:
    """By nested cross-validation: each fold's family is chosen on the other folds alone.

    `surcharges` are added to the regret of each run that a model picks, for its features' cost.
    """
    families = families_for(scenario)
    fold_numbers = np.unique(folds)
    _logger.debug(
        "comparing the families %s among %s, in %d folds",
        ", ".join(families),
        ", ".join(scenario.methods),
        len(fold_numbers),
    )

    # On matrices this small, threads only wait for each other. The limit reaches only libraries
    # that are loaded, so it comes after `families_for`.
    with threadpool_limits(1):
        by_family = _cross_validate(scenario, families, folds, seed, TREES)
        nested = _nested_preferences(scenario, by_family, folds, seed)

        assessment = _assessment(scenario, nested, by_family, len(fold_numbers), seed, surcharges)
        if len(fold_numbers) > 1:
            preferences = by_family[assessment.family]
            assessment = with_accuracy(assessment, scenario, folds, preferences, seed)

    _log_verdict(assessment)
    return assessment


def assess_quickly(scenario: Scenario, seed: int) -> Assessment:
    """One family alone, for a set of methods that training did not foresee."""
    family = NEIGHBOURS if NEIGHBOURS in families_for(scenario) else _QUICK_FAMILY
    _logger.debug(
        "training did not assess %s by themselves, so the %s family is cross-validated on them",
        ", ".join(scenario.methods),
        family,
    )

    by_family = _cross_validate_quickly(scenario, [family], seed)
    return _assessment(scenario, by_family[family], by_family, _INNER_FOLDS, seed)


def assess_choices(
    scenario: Scenario, preferences: Floats, seed: int, surcharges: Floats | None = None
) -> Assessment:
    """Preferences that were fixed without these runs."""
    return _assessment(scenario, preferences, {"given": preferences}, 0, seed, surcharges)


def _cross_validate(
    scenario: Scenario, families: list[str], folds: Folds, seed: int, trees: int
) -> dict[str, Floats]:
    """Each family's preferences on each case, from a model that was fitted without its fold."""
    by_family = {family: np.zeros_like(scenario.scores) for family in families}

    fold_numbers = np.unique(folds)
    if len(fold_numbers) < 2:
        return by_family  # nothing to learn from, so no preference

    for fold in fold_numbers:
        held_out = folds == fold
        training = TrainingSet(scenario.of_cases(~held_out), seed, trees)

        for family in families:
            model = training.fitted(family_named(family))
            by_family[family][held_out] = model.preferences(scenario.features[held_out])

    return by_family


def _nested_preferences(
    scenario: Scenario, by_family: dict[str, Floats], folds: Folds, seed: int
) -> Floats:
    """In each fold, those of the family that does best on the other folds."""
    families = list(by_family)
    if len(families) == 1:
        return by_family[families[0]]

    nested = np.zeros_like(scenario.scores)
    for fold in np.unique(folds):
        held_out = folds == fold
        training = scenario.of_cases(~held_out)

        family = _best_family(training, _cross_validate_quickly(training, families, seed))
        nested[held_out] = by_family[family][held_out]

    return nested


def _cross_validate_quickly(
    scenario: Scenario, families: list[str], seed: int
) -> dict[str, Floats]:
    folds = random_folds(scenario.instances, _INNER_FOLDS, seed)
    return _cross_validate(scenario, families, folds, seed, _INNER_TREES)


def _incurred(amounts: Floats, preferences: Floats) -> Floats:
    """Each case's regret or loss, for the most preferred of the methods that were run on it."""
    choices = np.where(np.isnan(amounts), np.inf, preferences).argmin(axis=1)
    return amounts[np.arange(len(amounts)), choices]


def _best_family(scenario: Scenario, by_family: Mapping[str, Floats]) -> str:
    """The first family within a standard error of the best, since smaller leads are mostly luck."""
    losses = {family: _incurred(scenario.losses, each) for family, each in by_family.items()}
    least = min(losses.values(), key=np.mean)

    return next(family for family in losses if _is_within_standard_error(losses[family] - least))


def _is_within_standard_error(differences: Floats) -> bool:
    standard_error = np.std(differences) / np.sqrt(len(differences))
    return bool(np.mean(differences) <= standard_error)


def _assessment(
    scenario: Scenario,
    preferences: Floats,
    by_family: Mapping[str, Floats],
    fold_count: int,
    seed: int,
    surcharges: Floats | None = None,
) -> Assessment:
    # The single best solver is picked in hindsight, which can only flatter it, never the selector.
    mean_losses = means_over_all_cases(scenario.losses)

    extra = 0.0 if surcharges is None else surcharges
    charged_regrets = scenario.regrets + extra
    charged_losses = scenario.losses + extra

    selector_regrets = _incurred(charged_regrets, preferences)
    single_best_regrets = _incurred(scenario.regrets, mean_losses)
    saved_losses = _incurred(scenario.losses, mean_losses) - _incurred(charged_losses, preferences)
    comparison = compare(
        scenario.instances, selector_regrets, single_best_regrets, saved_losses, seed
    )

    family_regrets = {
        family: float(_incurred(charged_regrets, each).mean()) for family, each in by_family.items()
    }

    return Assessment(
        methods=scenario.methods,
        family=_best_family(scenario, by_family),
        best_single=scenario.methods[int(mean_losses.argmin())],
        beats_best_single=comparison.is_selector_ahead,
        selector_regret=float(selector_regrets.mean()),
        best_single_regret=float(single_best_regrets.mean()),
        oracle_regret=0.0,
        gap_closed=comparison.gap_closed,
        gap_closed_interval=comparison.gap_closed_interval,
        family_regrets=family_regrets,
        cases=len(scenario.instances),
        instances=len(set(scenario.instances)),
        folds=fold_count,
    )


def _log_verdict(assessment: Assessment) -> None:
    _logger.debug(
        "chose the %s family, the first within a standard error of the least loss",
        assessment.family,
    )

    if assessment.beats_best_single:
        verdict = "the selector beats %s, the best single method, so it will ask that model"
    elif assessment.is_model_used:
        verdict = "the selector ties with %s, the best single method, but predicts regrets better"
    else:
        verdict = "the selector is not shown to beat %s, the best single method, so it falls back"

    _logger.debug(verdict, assessment.best_single)
