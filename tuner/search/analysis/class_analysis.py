"""One class's standings, effects and ablation, from surrogates fitted afresh to its runs."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from tuner.search.analysis.ablation import AblationStep, ablation_path
from tuner.search.analysis.partial_dependence import Effect, parameter_effects
from tuner.search.analysis.standings import Standing, best_candidate, rank_candidates
from tuner.search.model.surrogate import Surrogate
from tuner.search.records import ClassRecord
from tuner.search.runs import DEFAULT
from tuner.search.scores import ScoreTable
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.statistics import Floats

_FITS = 2  # one is only a few steps, and these start from the prior
_BACKGROUND_SIZE = 60  # configurations, or up to twice as many

# The work grows with the square of the parameters, so a large space has a smaller background.
_MAX_BACKGROUND_VALUES = 1500
_MIN_BACKGROUND_SIZE = 8


class ClassAnalysis:
    def __init__(self, record: ClassRecord) -> None:
        self.record = record
        self._space = record.space
        self._candidates = record.state.candidates
        self._incumbent = best_candidate(record)
        self._effects: dict[str, Effect] | None = None
        self._points = self._space.encode(self._candidates)

    def standings(self) -> list[Standing]:
        """The winner or incumbent first, and the default last unless it is that one."""
        surrogate = self._close_surrogate
        quality = surrogate.predict(self._points).mean.copy()
        quality[surrogate.modelled] = surrogate.quality  # with what is theirs alone
        return rank_candidates(self.record, quality - quality[DEFAULT])

    def effects(self) -> dict[str, Effect]:
        """Averaged over an even sample of the configurations that were tried."""
        if self._effects is None:
            self._effects = parameter_effects(self._space, self._quality, self._background())

        return self._effects

    def importances(self) -> dict[str, float]:
        """From the most important parameter down."""
        effects = self.effects()
        names = sorted(effects, key=lambda name: -effects[name].importance)
        return {name: effects[name].importance for name in names}

    def ablation(self, max_steps: int) -> list[AblationStep]:
        """The first steps from the default to the incumbent."""
        goal = self._candidates[self._incumbent]
        return ablation_path(self._space, self._quality, goal, max_steps)

    @cached_property
    def _close_surrogate(self) -> Surrogate:
        """On the race's scale, which tells the best candidates apart."""
        return self._fitted(self.record.table)

    @cached_property
    def _wide_surrogate(self) -> Surrogate:
        """On a scale that keeps large effects large."""
        table = self.record.table.widened()
        return self._close_surrogate if table is self.record.table else self._fitted(table)

    def _fitted(self, table: ScoreTable) -> Surrogate:
        required = list(dict.fromkeys([DEFAULT, self._incumbent, *self.record.state.finalists]))

        surrogate = Surrogate(self._points, table, required)
        for _ in range(_FITS):
            surrogate.fit()

        return surrogate

    def _background(self) -> list[Params]:
        tried = [self._candidates[candidate] for candidate in self._wide_surrogate.modelled]

        affordable = _MAX_BACKGROUND_VALUES // len(self._space.parameters)
        size = min(max(affordable, _MIN_BACKGROUND_SIZE), _BACKGROUND_SIZE)
        stride = max(1, len(tried) // size)
        return tried[::stride]

    def _quality(self, configurations: Sequence[Params]) -> Floats:
        """A change to one parameter may switch others on or off, so the conditions apply anew."""
        active = [self._space.active(params) for params in configurations]
        return self._wide_surrogate.predict(_encode_alike(self._space, active)).mean


def _encode_alike(space: Space, configurations: Sequence[Params]) -> Floats:
    """As `Space.encode`, and quicker where values repeat, since each is encoded once."""
    columns = []
    for name, parameter in space.parameters.items():
        values = [params.get(name, parameter.default) for params in configurations]
        places = {value: place for place, value in enumerate(dict.fromkeys(values))}

        encoded = np.array(parameter.encode(list(places)), dtype=float)
        columns.append(encoded[:, [places[value] for value in values]])

    return np.vstack(columns).T
