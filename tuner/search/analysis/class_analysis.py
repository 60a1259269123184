"""One class's effects and ablation, from a surrogate that is fitted afresh to its stored runs."""

from collections.abc import Sequence

from tuner.search.analysis.ablation import AblationStep, ablation_path
from tuner.search.analysis.partial_dependence import Effect, parameter_effects
from tuner.search.model.surrogate import Surrogate
from tuner.search.records import ClassRecord
from tuner.search.runs import DEFAULT
from tuner.space.values import Params
from tuner.statistics import Floats

_FITS = 2  # one is only a few steps, and these start from the prior
_BACKGROUND_SIZE = 60  # configurations, or up to twice as many

# The work grows with the square of the parameters, so a large space has a smaller background.
_MAX_BACKGROUND_VALUES = 1500
_MIN_BACKGROUND_SIZE = 8


class ClassAnalysis:
    def __init__(self, record: ClassRecord) -> None:
        self._space = record.space
        self._candidates = record.state.candidates
        self._incumbent = record.state.incumbent

        points = self._space.encode(self._candidates)
        self._surrogate = Surrogate(points, record.table, required=[DEFAULT, self._incumbent])
        for _ in range(_FITS):
            self._surrogate.fit()

    def effects(self) -> dict[str, Effect]:
        """Averaged over an even sample of the configurations that were tried."""
        tried = [self._candidates[candidate] for candidate in self._surrogate.modelled]

        affordable = _MAX_BACKGROUND_VALUES // len(self._space.parameters)
        size = min(max(affordable, _MIN_BACKGROUND_SIZE), _BACKGROUND_SIZE)
        stride = max(1, len(tried) // size)
        return parameter_effects(self._space, self._quality, tried[::stride])

    def ablation(self, max_steps: int) -> list[AblationStep]:
        """The first steps from the default to the incumbent."""
        goal = self._candidates[self._incumbent]
        return ablation_path(self._space, self._quality, goal, max_steps)

    def _quality(self, configurations: Sequence[Params]) -> Floats:
        """A change to one parameter may switch others on or off, so the conditions apply anew."""
        active = [self._space.active(params) for params in configurations]
        return self._surrogate.predict(self._space.encode(active)).mean
