"""One class of a study as an ordinary Optuna objective."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from statistics import fmean
from typing import Self

import numpy as np
from optuna import Study, Trial, TrialPruned
from optuna.pruners import WilcoxonPruner
from optuna.trial import BaseTrial, FixedTrial

from instances.files.argument_types import checks_types
from instances.files.errors import Argument, InputError, unknown
from instances.files.tables import Table
from tuner.execution.rows import Row
from tuner.execution.tasks import TEST, TRAIN
from tuner.search.class_runner import ClassRunner
from tuner.search.speedup import with_speedup
from tuner.search.verdict import Comparison, compare
from tuner.space.numeric import Real
from tuner.space.values import Params, Value
from tuner.statistics import Floats
from tuner.study.classes import InstanceClass
from tuner.study.python_values import plain_table
from tuner.study.seeds import derived_seed
from tuner.study.target import RunContext
from tuner.study.tuning import TuningStudy
from tuner.wording import assignments

_OUTPUT_KEPT = 500  # characters


class Objective:
    """A callable of an `optuna.Trial`. Get one from `objective`; its constructor is internal.

    Under `WilcoxonPruner`, each trial takes the instances in an order of its own, and reports each
    score with the instance's id as the step. Other pruners compare trials step by step, so there
    all take one order, and report their mean so far.

    A trial's `user_attrs` have the `params` that were run, the number of `runs` made, and the
    latest `failure` if there was one. Threads may share an objective, and it can be pickled.

    Attributes:
        direction: "minimize" or "maximize", for `optuna.create_study`.
        default: The default configuration, for `enqueue_trial`.
        instances: The names of the training instances. One's place here is its id.

    Example:
        >>> import optuna
        >>> import tuner
        >>> with tuner.objective("examples/bowl/study.toml") as objective:
        ...     study = optuna.create_study(direction=objective.direction)
        ...     study.enqueue_trial(objective.default)
        ...     study.optimize(objective, n_trials=1)
        ...     test = objective.test({"x": 0.3})
        >>> study.best_trial.user_attrs
        {'params': {'x': 0.9}, 'runs': 4}
        >>> test.verdict
        'better'
    """

    def __init__(self, study: TuningStudy, cls: InstanceClass, failure_score: float | None) -> None:
        if failure_score is not None and not math.isfinite(failure_score):
            raise InputError(Argument("failure_score"), f" must be finite, not {failure_score}")

        self.direction = study.target.direction.value
        self.default = study.space.default
        self.instances = [source.name for source in cls.train]

        self._study = study
        self._cls = cls
        self._failure_score = failure_score
        self._runner = ClassRunner(study, cls)

    def __repr__(self) -> str:
        shown = f"target={self._study.target.name!r}, class_name={self._cls.name!r}"
        return f"Objective({shown}, direction={self.direction!r})"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    @checks_types()
    def __call__(self, trial: BaseTrial) -> float:
        """Run a trial's configuration on the training instances, until a pruner stops it.

        Args:
            trial: Optuna's. A finished or a fixed trial is run in full.

        Returns:
            The mean score. Where `WilcoxonPruner` stopped the trial, it is the mean so far, as
            Optuna advises, and always worse than the best trial's.

        Raises:
            TrialPruned: If the configuration is forbidden, a run failed, or another pruner stopped
                the trial.
            InputError: If Optuna's study has the other direction, or even the default fails.
        """
        study = self._pruning_study(trial)
        params = self._suggested(trial)

        trial.set_user_attr("params", params)
        trial.set_user_attr("runs", 0)
        if not self._study.space.allows(params):
            raise TrialPruned(f"The configuration {assignments(params)} is forbidden.")

        if study is None:
            return fmean(score for _, score in self._scores(trial, params, self._order()))
        if isinstance(study.pruner, WilcoxonPruner):
            return self._mean_by_instance(trial, params, study)

        return self._mean_by_step(trial, params)

    @checks_types()
    def configuration(self, params: Mapping[str, Value]) -> Params:
        """Turn a trial's `params` into the configuration that the target gets.

        Reals are rounded, a value past a bound that other parameters set moves to that bound, and
        inactive parameters are dropped.

        Args:
            params: Such as `study.best_params`. A parameter that is left out has its default.

        Returns:
            The tuned parameters that apply, without those that are held fixed.

        Raises:
            InputError: If a parameter is unknown, or a value is outside its range.

        Example:
            >>> import tuner
            >>> tuner.objective("examples/bowl/study.toml").configuration({"x": 0.312345678})
            {'x': 0.3123}
        """
        given = plain_table(params, str(Argument("params")))
        for name in given.content:
            self._check_value(given, name)

        parameters = self._study.space.parameters
        defaults = {name: parameter.default for name, parameter in parameters.items()}
        return self._suggested(FixedTrial(defaults | given.content))

    @checks_types()
    def test(self, params: Mapping[str, Value]) -> Comparison:
        """Test a configuration against the default on the class's test instances, as `tune` does.

        The p-value holds for one configuration that was chosen without them, so test only once.

        Args:
            params: As `configuration` takes them.

        Returns:
            The comparison, with its `verdict`, `gain`, `gain_interval` and `p_value`. A failed run
            counts as a loss, whatever `failure_score` is.

        Raises:
            InputError: If the configuration is bad or forbidden, or even the default fails.
        """
        space = self._study.space
        target = self._study.target

        chosen = self.configuration(params)
        if not space.allows(chosen):
            raise InputError(Argument("params"), f": {assignments(chosen)} is forbidden")

        tuned, default = self._test_scores(chosen)
        comparison = compare(tuned, default, target.direction.sign, self._study.aggregate)
        if target.runtime is None:
            return comparison

        return with_speedup(comparison, tuned, default, target.runtime.cutoff)

    def close(self) -> None:
        """End its trials under way, and the processes that wait for runs, as leaving `with` does.

        Otherwise those processes end with yours. The objective can be used again afterwards.
        """
        self._runner.close()

    def _pruning_study(self, trial: BaseTrial) -> Study | None:
        """None where nothing can be reported: outside a study, or in one of several objectives."""
        if not isinstance(trial, Trial) or len(trial.study.directions) > 1:
            return None

        if trial.study.direction.name.lower() != self.direction:
            advice = "create it with direction=objective.direction"
            raise InputError(f"Optuna's study must {self.direction} this objective; {advice}")

        return trial.study

    def _suggested(self, trial: BaseTrial) -> Params:
        space = self._study.space
        params = space.suggest(trial)

        # These were written by the user, and are run with all their digits.
        unrounded = {name: trial.params[name] for name in params}
        for written in (space.default, *self._study.starts):
            if unrounded == written:
                return dict(written)

        return params

    def _check_value(self, given: Table, name: str) -> None:
        parameters = self._study.space.parameters
        if name not in parameters:
            raise given.error(unknown("parameter", name, parameters))

        parameter = parameters[name]
        if isinstance(parameter, Real):
            parameter = replace(parameter, step=None)  # Optuna's steps are not exact decimals

        value = given.content[name]
        if not parameter.holds(value):
            raise given.error(f"{name} = {value!r:.60} is outside {parameter.describe()}")

    def _mean_by_instance(self, trial: BaseTrial, params: Params, study: Study) -> float:
        scores = []
        for instance, score in self._scores(trial, params, self._order(trial.number)):
            scores.append(score)
            trial.report(score, step=instance)

            if len(scores) < len(self.instances) and trial.should_prune():
                self._check_is_behind(fmean(scores), study)
                break

        return fmean(scores)

    def _check_is_behind(self, mean_so_far: float, study: Study) -> None:
        """The pruner sees to this, unless the best trial lacks some of its instances' scores."""
        sign = self._study.target.direction.sign
        if sign * mean_so_far >= sign * study.best_value:
            raise TrialPruned("Its mean so far is of easy instances.")

    def _mean_by_step(self, trial: BaseTrial, params: Params) -> float:
        scores = []
        for step, (_, score) in enumerate(self._scores(trial, params, self._order())):
            scores.append(score)
            trial.report(fmean(scores), step)

            if len(scores) < len(self.instances) and trial.should_prune():
                raise TrialPruned(f"It ran on {len(scores)} of {len(self.instances)} instances.")

        return fmean(scores)

    def _order(self, trial_number: int | None = None) -> list[int]:
        """The instances' ids, shuffled for one trial, or else in the order that all share."""
        seed = derived_seed(self._study.seed, self._cls.name, trial_number)
        return np.random.default_rng(seed).permutation(len(self.instances)).tolist()

    def _scores(
        self, trial: BaseTrial, params: Params, order: list[int]
    ) -> Iterator[tuple[int, float]]:
        """Each instance's id and score. A run is made only when its score is asked for."""
        context = self._runner.context()

        for count, instance in enumerate(order, 1):
            task = self._runner.task(TRAIN, params, self._cls.train[instance])
            row = self._runner.run(task, context)

            trial.set_user_attr("runs", count)
            yield instance, self._score_of(row, trial)

    def _score_of(self, row: Row, trial: BaseTrial) -> float:
        if row.score is not None:
            return row.score

        failure = f"{row.instance} ({row.stop})"
        if output := row.output.strip():
            failure += f": {output[-_OUTPUT_KEPT:]}"

        trial.set_user_attr("failure", failure)
        if self._failure_score is None:
            raise TrialPruned(f"A run failed on {row.instance} ({row.stop}).")

        return float(self._failure_score)

    def _test_scores(self, params: Params) -> tuple[Floats, Floats]:
        """Its scores and the default's, by instance and seed, with NaN for a failed run."""
        context = self._runner.context()
        shape = (len(self._cls.test), self._study.test_seeds)
        tuned = np.empty(shape)
        default = np.empty(shape)

        # The sides take turns, so that a change in the machine's load meets both.
        for block in np.ndindex(shape):
            default[block] = self._test_score(self._study.space.default, block, context)
            if params == self._study.space.default:
                tuned[block] = default[block]
            else:
                tuned[block] = self._test_score(params, block, context)

        return tuned, default

    def _test_score(self, params: Params, block: tuple[int, ...], context: RunContext) -> float:
        instance, repeat = block
        task = self._runner.task(TEST, params, self._cls.test[instance], repeat)
        score = self._runner.run(task, context).score
        return math.nan if score is None else score
