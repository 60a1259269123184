"""Cheap noisy targets with unlike instances and a known true quality, and a race over them without processes."""

from collections.abc import Callable

from threadpoolctl import threadpool_limits

from cmsa.parameters import Params
from tuner.search.race import Race, RaceState
from tuner.study.space import Space


def race_in_memory(
    space: Space, score: Callable[[Params, int], float | None], instances: int, runs: int, seed: int
) -> RaceState:
    """The search of `tune`, with `score` called on a configuration and a block. Higher is better."""
    state = RaceState(runs)
    race, scores = Race(space, instances, seed, state), list[float | None]()
    with threadpool_limits(1):
        while state.winner is None:
            race.advance(scores)
            scores += [score(state.candidates[candidate], block) for candidate, block in state.runs[len(scores) :]]
    return state
