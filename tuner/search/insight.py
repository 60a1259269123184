"""What the search's surrogate says of each parameter. These are estimates from the training runs, not tests."""

from dataclasses import dataclass

import numpy as np

from tuner.search.race import DEFAULT
from tuner.search.records import ClassRecord
from tuner.search.surrogate import Surrogate
from tuner.space.values import Params, Value
from tuner.statistics import Floats, relative_gains

_GRID, _BACKGROUND = 15, 60


@dataclass(frozen=True)
class Effect:
    values: list[Value]
    quality: Floats  # at each value, averaged over the configurations tried
    importance: float  # share of all the parameters' effects


class Insight:
    def __init__(self, record: ClassRecord) -> None:
        self._space, self._state = record.space, record.state
        self._model = Surrogate(
            self._space.encode(self._state.candidates),
            record.table,
            [],
            [DEFAULT, self._state.incumbent],
        )
        for _ in range(2):
            self._model.learn_settings()

    def effects(self) -> dict[str, Effect]:
        tried = [self._state.candidates[index] for index in self._model.modelled]
        background = tried[:: max(1, len(tried) // _BACKGROUND)]
        curves = {}
        for name, dimension in self._space.parameters.items():
            values = list(dimension.grid(_GRID))
            quality = np.array(
                [
                    self._quality([params | {name: value} for params in background]).mean()
                    for value in values
                ]
            )
            curves[name] = (values, quality - quality.mean())
        total = sum(quality.var() for _, quality in curves.values()) or 1.0
        return {
            name: Effect(values, quality, float(quality.var() / total))
            for name, (values, quality) in curves.items()
        }

    def ablation(self) -> list[tuple[str, Value, float]]:
        """The changes from the default to the incumbent, the most useful first, each with its share of the gain."""
        current, goal = (
            dict(self._state.candidates[DEFAULT]),
            self._state.candidates[self._state.incumbent],
        )
        start, end = self._quality([current, goal])
        changes = [name for name in goal if goal[name] != self._space.parameters[name].default]
        steps, level = [], start
        while changes and end > start:
            levels = self._quality([current | {name: goal[name]} for name in changes])
            name = changes.pop(int(np.argmax(levels)))
            current[name] = goal[name]
            steps.append((name, goal[name], float((levels.max() - level) / (end - start))))
            level = levels.max()
        return steps

    def _quality(self, configurations: list[Params]) -> Floats:
        return self._model.predict(
            self._space.encode([self._space.active(params) for params in configurations])
        )


def training_gains(record: ClassRecord) -> Floats:
    """Each candidate's mean relative gain over the default, on the runs that they share; NaN where there are none."""
    gains = relative_gains(record.table.scores, record.table.scores[DEFAULT])
    shared = (~np.isnan(gains)).sum(axis=1)
    return np.where(shared > 0, np.nansum(gains, axis=1) / np.maximum(shared, 1), np.nan)
