"""Candidates as Optuna trials: for its sampler to learn from, and for study.db."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import optuna
from optuna.distributions import (
    BaseDistribution,
)
from optuna.trial import FrozenTrial, TrialState

from tuner.space.space import Space
from tuner.space.values import Params


def as_trial(
    space: Space, params: Params, value: float | None, **attributes: object
) -> FrozenTrial:
    return optuna.trial.create_trial(
        state=TrialState.FAIL if value is None else TrialState.COMPLETE,
        value=value,
        params=params,
        distributions=_distributions(space, params),
        user_attrs=attributes,
    )


def sample_with_tpe(
    space: Space, history: list[tuple[Params, float]], seed: int
) -> Iterator[Params]:
    """Endless proposals, random ones while the history is short. They may repeat, or be forbidden."""
    with quiet_optuna():
        sampler = optuna.samplers.TPESampler(
            seed=seed, multivariate=True, group=True, n_startup_trials=5
        )
        study = optuna.create_study(direction="maximize", sampler=sampler)
        study.add_trials(as_trial(space, params, value) for params, value in history)
    while True:
        yield space.suggest(study.ask())


@contextmanager
def quiet_optuna() -> Iterator[None]:
    level = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings(
            action="ignore", category=optuna.exceptions.ExperimentalWarning
        ):
            yield
    finally:
        optuna.logging.set_verbosity(level)


def _distributions(space: Space, params: Params) -> dict[str, BaseDistribution]:
    replay = optuna.trial.FixedTrial(params)
    for name in params:
        space.parameters[name].suggest(replay, name)

    return replay.distributions
