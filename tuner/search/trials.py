"""Candidates as Optuna trials: for its sampler to learn from, and for study.db."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import optuna
from optuna.distributions import BaseDistribution
from optuna.exceptions import ExperimentalWarning
from optuna.trial import FrozenTrial, TrialState

from tuner.space.space import Space
from tuner.space.values import Params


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
