"""An Optuna study's finished trials, in the terms that the surrogate takes."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.trial import FrozenTrial, TrialState

from tuner.search.runs import PlannedRun
from tuner.search.scores import ScoreTable
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.parameter import Parameter
from tuner.space.space import Space
from tuner.space.values import Params, Value

_FINAL_VALUE = -1  # stands for the step of the trials that reported no steps
_LATEST = 20  # trials

_Range = FloatDistribution | IntDistribution


class History:
    """A choice goes by its number here, since Optuna allows more kinds of choice than a space.

    An objective may change a range. A parameter's domain spans its latest ones, and trials outside
    that are left out. Its first value is taken as its default.
    """

    def __init__(self, all_trials: Sequence[FrozenTrial]) -> None:
        met = defaultdict(list)
        for trial in all_trials:
            for name, distribution in trial.distributions.items():
                met[name].append(distribution)

        self._distributions = {name: _hull(each[-_LATEST:]) for name, each in met.items()}
        trials = self._trials = list(filter(self._is_inside, all_trials))

        parameters = {}
        for trial in trials:
            for name, value in trial.params.items():
                if name not in parameters:
                    parameters[name] = parameter_of(self._distributions[name], value)

        self.space = Space(parameters)
        self.candidates = [self._numbered(trial) for trial in trials]

    def table(self, sign: int, by_instance: bool) -> ScoreTable:
        """Each step is an instance with one block. `sign` is 1 where higher is better, or −1."""
        blocks: dict[int, int] = {}
        runs = []
        scores = []

        for candidate, trial in enumerate(self._trials):
            for step, value in _values_of(trial, by_instance).items():
                runs.append(PlannedRun(candidate, blocks.setdefault(step, len(blocks))))
                scores.append(sign * value if math.isfinite(value) else None)

        # A failure alone in its block would be compared with nothing, so it joins the first one.
        for candidate, trial in enumerate(self._trials):
            if not _values_of(trial, by_instance):
                runs.append(PlannedRun(candidate, 0))
                scores.append(None)

        block_count = max(len(blocks), 1)
        return ScoreTable(runs, scores, (len(self._trials), block_count), block_count)

    def as_optuna(self, params: Params) -> dict[str, Any]:
        return {name: external(self._distributions[name], value) for name, value in params.items()}

    def _is_inside(self, trial: FrozenTrial) -> bool:
        for name, value in trial.params.items():
            domain = self._distributions[name]
            if isinstance(domain, _Range) and not domain.low <= value <= domain.high:
                return False

        return True

    def _numbered(self, trial: FrozenTrial) -> Params:
        params: Params = {}
        for name, value in trial.params.items():
            params[name] = _internal(self._distributions[name], value)

        return params


def parameter_of(distribution: BaseDistribution, default: Any = None) -> Parameter:
    if isinstance(distribution, CategoricalDistribution):
        number = _internal(distribution, default) if default in distribution.choices else 0
        return Categorical(number, list(range(len(distribution.choices))))

    assert isinstance(distribution, _Range)
    low = distribution.low
    value = low if default is None else default

    if isinstance(distribution, FloatDistribution):
        return Real(value, low, distribution.high, distribution.log, distribution.step)

    step = None if distribution.step == 1 else distribution.step
    return Integer(value, low, distribution.high, distribution.log, step)


def external(distribution: BaseDistribution, value: Value) -> Any:
    """A value of `parameter_of(distribution)`, as the objective gets it."""
    if isinstance(distribution, CategoricalDistribution):
        return distribution.choices[int(value)]

    return value


def _hull(distributions: Sequence[BaseDistribution]) -> BaseDistribution:
    """Optuna lets only the bounds and the step of a parameter change."""
    latest = distributions[-1]
    ranges = [each for each in distributions if isinstance(each, _Range)]
    if not isinstance(latest, _Range) or all(each == latest for each in ranges):
        return latest

    low = min(each.low for each in ranges)
    high = max(each.high for each in ranges)
    if isinstance(latest, IntDistribution):
        return IntDistribution(int(low), int(high), latest.log)

    return FloatDistribution(low, high, latest.log)


def _internal(distribution: BaseDistribution, value: Any) -> Value:
    if isinstance(distribution, CategoricalDistribution):
        return int(distribution.to_internal_repr(value))

    return value


def _values_of(trial: FrozenTrial, by_instance: bool) -> dict[int, float]:
    """By step; none for a trial that failed."""
    if trial.state is TrialState.FAIL:
        return {}

    if by_instance and trial.intermediate_values:
        return trial.intermediate_values

    if trial.state is TrialState.COMPLETE and trial.value is not None:
        return {_FINAL_VALUE: trial.value}

    return {}
