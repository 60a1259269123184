"""Candidates as Optuna trials: for its sampler to learn from, and for study.db."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import optuna
from optuna.distributions import BaseDistribution
from optuna.exceptions import ExperimentalWarning
from optuna.samplers import TPESampler
from optuna.trial import FrozenTrial, TrialState

from tuner.space.space import Space
from tuner.space.values import Params

_STARTUP_TRIALS = 5  # with a shorter history, TPE draws at random


class RatedConfiguration(NamedTuple):
    params: Params
    quality: float  # higher is better


def as_trial(
    space: Space, params: Params, value: float | None, **attributes: object
) -> FrozenTrial:
    """A complete trial, or a failed one where there is no value."""
    return optuna.trial.create_trial(
        state=TrialState.FAIL if value is None else TrialState.COMPLETE,
        value=value,
        params=params,
        distributions=_distributions(space, params),
        user_attrs=attributes,
    )


def sample_with_tpe(
    space: Space, history: Sequence[RatedConfiguration], seed: int
) -> Iterator[Params]:
    """Endless proposals. They may repeat, or be forbidden."""
    with quiet_optuna():
        sampler = TPESampler(
            seed=seed, multivariate=True, group=True, n_startup_trials=_STARTUP_TRIALS
        )
        study = optuna.create_study(direction="maximize", sampler=sampler)
        study.add_trials(as_trial(space, rated.params, rated.quality) for rated in history)

    while True:
        yield space.suggest(study.ask())


@contextmanager
def quiet_optuna() -> Iterator[None]:
    """Hide its notices of new studies, and its warnings of experimental features."""
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)

    try:
        with warnings.catch_warnings(action="ignore", category=ExperimentalWarning):
            yield
    finally:
        optuna.logging.set_verbosity(verbosity)


def _distributions(space: Space, params: Params) -> dict[str, BaseDistribution]:
    """A fixed trial records the distribution that each parameter asks it for."""
    replay = optuna.trial.FixedTrial(params)
    for name in params:
        space.parameters[name].suggest(replay, name)

    return replay.distributions
