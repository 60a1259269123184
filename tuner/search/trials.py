"""Candidates as Optuna trials: for its sampler to learn from, and for study.db."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import FrozenTrial, TrialState

from cmsa.parameters import Params, Value
from tuner.search.geometry import tidy
from tuner.study.space import Dimension, Space, matches


def as_trial(space: Space, params: Params, value: float | None, **attributes: object) -> FrozenTrial:
    return optuna.trial.create_trial(
        state=TrialState.FAIL if value is None else TrialState.COMPLETE,
        value=value,
        params=params,
        distributions={name: _distribution(space.dimensions[name]) for name in params},
        user_attrs=attributes,
    )


def sample_with_tpe(space: Space, history: list[tuple[Params, float]], seed: int) -> Iterator[Params]:
    """Endless proposals, random ones while the history is short. They may repeat, or be forbidden."""
    with quiet_optuna():
        sampler = optuna.samplers.TPESampler(seed=seed, multivariate=True, group=True, n_startup_trials=5)
        study = optuna.create_study(direction="maximize", sampler=sampler)
        study.add_trials(as_trial(space, params, value) for params, value in history)
    while True:
        yield suggest(space, study.ask())


def suggest(space: Space, trial: optuna.Trial) -> Params:
    params = Params()
    for name, dimension in space.dimensions.items():
        if not matches(dimension.when, params):
            continue
        if dimension.choices:
            params[name] = cast(Value, trial.suggest_categorical(name, dimension.choices))
        elif dimension.is_integer:
            params[name] = trial.suggest_int(name, int(dimension.low), int(dimension.high), log=dimension.log)
        else:
            params[name] = tidy(dimension, trial.suggest_float(name, dimension.low, dimension.high, log=dimension.log))
    return params


@contextmanager
def quiet_optuna() -> Iterator[None]:
    level = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings(action="ignore", category=optuna.exceptions.ExperimentalWarning):
            yield
    finally:
        optuna.logging.set_verbosity(level)


def _distribution(dimension: Dimension) -> BaseDistribution:
    if dimension.choices:
        return CategoricalDistribution(dimension.choices)
    if dimension.is_integer:
        return IntDistribution(int(dimension.low), int(dimension.high), log=dimension.log)
    return FloatDistribution(dimension.low, dimension.high, log=dimension.log)
