"""Our surrogate as an Optuna sampler."""

import secrets
from collections.abc import Sequence
from typing import Any

import numpy as np
from optuna import Study
from optuna.distributions import BaseDistribution, CategoricalDistribution
from optuna.samplers import BaseSampler
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState
from threadpoolctl import threadpool_limits

from instances.files.argument_types import checks_types
from instances.files.errors import Argument, InputError
from tuner.search.model.hyperparameters import Hyperparameters
from tuner.search.model.surrogate import Surrogate
from tuner.search.runs import DEFAULT
from tuner.search.samplers.history import History, external, parameter_of
from tuner.search.samplers.proposals import initial_design, propose
from tuner.space.numeric import Range
from tuner.study.seeds import derived_seed

_FINISHED = (TrialState.COMPLETE, TrialState.PRUNED, TrialState.FAIL)
_BATCH_SIZE = 3  # trials that are chosen by one fit
_EXPLORATION_WEIGHT = 2.0  # it cannot fall with time, since the number of trials is unknown


class SurrogateSampler(BaseSampler):
    """The sampler that `tune` uses by default, for any Optuna study with one objective.

    A Gaussian process learns from every value that a trial reports, pruned trials included, and
    compares values only within a step. So with a step for each instance, as `WilcoxonPruner` has
    it, a trial that saw only easy instances does not look better for that. A trial that reports
    nothing counts by its final value, and a failed one ranks last.

    The first trial stands for the default: enqueue yours. Real values are rounded to about a
    ten-thousandth of their range.

    Args:
        seed: Fixes its proposals. It does not repeat them when a stored study is taken up again.
        n_startup_trials: The trials of the initial design, before the model is used.
        by_instance: Whether to learn from reported values. Turn it off where they are a learning
            curve; a pruned trial then ranks last.

    Raises:
        InputError: If an argument is out of range, or the study has several objectives.

    Example:
        >>> import optuna
        >>> import tuner
        >>> study = optuna.create_study(sampler=tuner.SurrogateSampler(seed=1))
        >>> study.optimize(lambda trial: (trial.suggest_float("x", -5, 5) - 2) ** 2, n_trials=25)
        >>> round(study.best_params["x"])
        2
    """

    @checks_types()
    def __init__(
        self, seed: int | None = None, *, n_startup_trials: int = 10, by_instance: bool = True
    ) -> None:
        if n_startup_trials < 1:
            raise InputError(Argument("n_startup_trials"), " must be at least 1")

        self._seed = secrets.randbits(32) if seed is None else seed
        self._n_startup_trials = n_startup_trials
        self._by_instance = by_instance

        # Each is by the study's name, since a sampler may serve several.
        self._batches: dict[str, list[dict[str, Any]]] = {}
        self._hyperparameters: dict[str, Hyperparameters] = {}
        self._running: dict[tuple[str, int], dict[str, Any]] = {}  # and by the trial's number

    def infer_relative_search_space(
        self, study: Study, trial: FrozenTrial
    ) -> dict[str, BaseDistribution]:
        """None: a conditional space is not known until the objective has asked for it."""
        return {}

    def sample_relative(
        self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]
    ) -> dict[str, Any]:
        """Nothing: `sample_independent` hands out a whole configuration, value by value."""
        return {}

    def sample_independent(
        self,
        study: Study,
        trial: FrozenTrial,
        param_name: str,
        param_distribution: BaseDistribution,
    ) -> Any:
        """The value in the trial's configuration, or a random one for a parameter that is new."""
        key = (study.study_name, trial.number)
        if key not in self._running:
            self._running[key] = self._next_configuration(study, trial.number)

        rng = np.random.default_rng(derived_seed(self._seed, trial.number, param_name))
        if param_name in self._running[key]:
            return _within(param_distribution, self._running[key][param_name], rng)

        return external(param_distribution, parameter_of(param_distribution).value_at(rng.random()))

    def after_trial(
        self, study: Study, trial: FrozenTrial, state: TrialState, values: Sequence[float] | None
    ) -> None:
        """Forget the trial's configuration."""
        self._running.pop((study.study_name, trial.number), None)

    def _next_configuration(self, study: Study, trial_number: int) -> dict[str, Any]:
        # Taken out while in use, so that no two threads get the same configuration.
        batch = self._batches.pop(study.study_name, None) or self._new_batch(study, trial_number)
        if not batch:
            return {}

        self._batches[study.study_name] = batch[1:]
        return batch[0]

    def _new_batch(self, study: Study, trial_number: int) -> list[dict[str, Any]]:
        if len(study.directions) > 1:
            raise InputError("SurrogateSampler takes one objective, and this study has several")

        trials = study.get_trials(deepcopy=False, states=_FINISHED)
        history = History([trial for trial in trials if trial.params])
        if not history.candidates:
            return []

        rng = np.random.default_rng(derived_seed(self._seed, trial_number))
        space = history.space
        missing = self._n_startup_trials - len(history.candidates)

        if missing > 0:
            batch = initial_design(space, missing, rng, beside=history.candidates)
        else:
            with threadpool_limits(1):
                surrogate = self._fitted(study, history)
                batch = propose(
                    space, history.candidates, surrogate, _BATCH_SIZE, _EXPLORATION_WEIGHT, rng
                )

        return [history.as_optuna(params) for params in batch]

    def _fitted(self, study: Study, history: History) -> Surrogate:
        sign = 1 if study.direction is StudyDirection.MAXIMIZE else -1
        table = history.table(sign, self._by_instance)
        points = history.space.encode(history.candidates)

        start = self._hyperparameters.get(study.study_name)
        if start is not None and len(start.log_length_scales) != points.shape[1]:
            start = None  # the space has grown

        surrogate = Surrogate(points, table, [DEFAULT], start)
        surrogate.fit()

        self._hyperparameters[study.study_name] = surrogate.hyperparameters
        return surrogate


def _within(distribution: BaseDistribution, value: Any, rng: np.random.Generator) -> Any:
    """An objective may narrow or move a range from one trial to the next."""
    if isinstance(distribution, CategoricalDistribution):
        return value

    parameter = parameter_of(distribution)
    assert isinstance(parameter, Range)
    if parameter.holds(value):
        return value

    # The nearest value alone would make every trial the same where a range has moved away.
    is_outside = not parameter.low <= value <= parameter.high
    if is_outside and rng.random() < 0.5:
        return parameter.value_at(rng.random())

    return parameter.nearest(value)
