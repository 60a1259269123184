"""A race's new candidates, from whichever sampler it has."""

from collections.abc import Sequence

import numpy as np
from optuna.samplers import BaseSampler

from tuner.search.model.surrogate import Surrogate
from tuner.search.race.state import RaceState
from tuner.search.runs import DEFAULT
from tuner.search.samplers.asking import Asker, Exchange, ask_our_sampler
from tuner.search.samplers.proposals import initial_design, propose
from tuner.space.space import Space
from tuner.space.values import Params


class Newcomers:
    """Ours is the sampler where none is given."""

    def __init__(self, space: Space, state: RaceState, sampler: BaseSampler | None) -> None:
        self._space = space
        self._state = state
        self._asker = None if sampler is None else Asker(space, sampler)

    def design(
        self, count: int, starts: Sequence[Params], rng: np.random.Generator
    ) -> list[Params]:
        """Up to `count` for the first round, beside the default and the `starts`."""
        if count <= 0:
            return []

        if self._asker is None:
            return ask_our_sampler(self._space, initial_design(self._space, count, rng, starts))

        # The default's value is 0 by definition, and its trial shows the sampler the space.
        candidates = [self._space.default, *starts]
        self._state.exchanges.append(Exchange([(DEFAULT, 0.0)], len(candidates), count))
        return self._asker.ask(candidates, self._state.exchanges)

    def propose(
        self, count: int, surrogate: Surrogate, exploration_weight: float, rng: np.random.Generator
    ) -> list[Params]:
        """Up to `count` for a later round."""
        candidates = self._state.candidates
        if count == 0:
            return []

        if self._asker is None:
            batch = propose(self._space, candidates, surrogate, count, exploration_weight, rng)
            return ask_our_sampler(self._space, batch)

        self._state.exchanges.append(Exchange(self._news(surrogate), len(candidates), count))
        return self._asker.ask(candidates, self._state.exchanges)

    def _news(self, surrogate: Surrogate) -> list[tuple[int, float]]:
        """Each candidate is told once, after its first runs.

        Its value is the surrogate's estimate, since those few runs were on instances of their own.
        """
        told = {candidate for each in self._state.exchanges for candidate, _ in each.told}
        gains = surrogate.quality - surrogate.quality[DEFAULT]

        estimates = zip(surrogate.modelled, gains.tolist(), strict=True)
        return [(candidate, gain) for candidate, gain in estimates if candidate not in told]
