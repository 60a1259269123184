"""New candidates: an initial design, then some from TPE and the rest by acquisition value."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np
from scipy.stats import qmc

from tuner.search.acquisition import select_batch
from tuner.search.model.surrogate import Surrogate
from tuner.search.trials import RatedConfiguration, sample_with_tpe
from tuner.space.space import Space
from tuner.space.values import Params, identity
from tuner.statistics import Floats

_SPARE_POINTS = 3000  # for an initial design that meets repeats or forbidden combinations

_FROM_TPE_ONE_IN = 5
_BEST_TOLD_TO_TPE = 20
_OTHERS_TOLD_TO_TPE = 40  # at most

# The acquisition function chooses from a pool: neighbours of the elites, and random points.
_ELITES = 4
_NEIGHBOURS = 300
_RANDOM_POINTS = 150
_LOG_STEP_RANGE = (-4, -1)  # a neighbour's steps are from about 2 % to 37 % of each range
_REDRAW_CHANCE = 0.2  # of a neighbour's unordered parameter


def initial_design(
    space: Space, count: int, rng: np.random.Generator, beside: Sequence[Params] = ()
) -> list[Params]:
    """Up to `count` beside the default and these: a Latin hypercube, topped up at random."""
    dimensions = len(space.parameters)
    hypercube = qmc.LatinHypercube(dimensions, rng=rng).random(count)
    spares = rng.random((_SPARE_POINTS, dimensions))

    configurations = _configurations_at(space, np.vstack([hypercube, spares]))
    seen = {identity(params) for params in (space.default, *beside)}
    return list(islice(_new_and_allowed(space, configurations, seen), count))


def propose(
    space: Space,
    candidates: Sequence[Params],
    surrogate: Surrogate,
    count: int,
    exploration_weight: float,
    rng: np.random.Generator,
) -> list[Params]:
    """Up to `count` configurations that are not yet among the `candidates`."""
    seen = {identity(params) for params in candidates}
    ranking = _ranking(candidates, surrogate)

    # TPE's go in unscreened: they keep the search going where the surrogate is wrong.
    proposals = _from_tpe(space, ranking, count, seen, rng)

    elites = [rated.params for rated in ranking[:_ELITES]]
    pool = _pool(space, elites, seen, rng)

    if pool and len(proposals) < count:
        prediction = surrogate.predict(space.encode(pool))
        picks = select_batch(prediction, count - len(proposals), exploration_weight)
        proposals += [pool[pick] for pick in picks]

    return proposals


def _ranking(candidates: Sequence[Params], surrogate: Surrogate) -> list[RatedConfiguration]:
    """The modelled candidates, the best first."""
    rated = [
        RatedConfiguration(candidates[candidate], float(quality))
        for candidate, quality in zip(surrogate.modelled, surrogate.quality, strict=True)
    ]
    return sorted(rated, key=lambda each: -each.quality)


def _from_tpe(
    space: Space,
    ranking: list[RatedConfiguration],
    count: int,
    seen: set[str],
    rng: np.random.Generator,
) -> list[Params]:
    """TPE's share of `count` proposals, from that many attempts at most."""
    # Its cost grows with each trial that it is told of, so it gets only a sample of the worse ones.
    stride = 1 + len(ranking) // _OTHERS_TOLD_TO_TPE
    history = ranking[:_BEST_TOLD_TO_TPE] + ranking[_BEST_TOLD_TO_TPE::stride]

    seed = int(rng.integers(2**31))
    attempts = islice(sample_with_tpe(space, history, seed), count)

    share = max(1, count // _FROM_TPE_ONE_IN)
    return list(islice(_new_and_allowed(space, attempts, seen), share))


def _pool(
    space: Space, elites: list[Params], seen: set[str], rng: np.random.Generator
) -> list[Params]:
    neighbours = _neighbours(space, elites, rng)
    random_points = rng.random((_RANDOM_POINTS, len(space.parameters)))

    configurations = _configurations_at(space, np.vstack([neighbours, random_points]))
    return list(_new_and_allowed(space, configurations, seen))


def _neighbours(space: Space, elites: list[Params], rng: np.random.Generator) -> Floats:
    """Points of the unit cube, each near a random one of the elites."""
    positions = np.array([space.position(params) for params in elites])
    centres = positions[rng.integers(len(elites), size=_NEIGHBOURS)]

    stepped = _stepped(centres, rng)

    is_redrawn = rng.random(centres.shape) < _REDRAW_CHANCE
    redrawn = np.where(is_redrawn, rng.random(centres.shape), centres)

    is_ordered = [parameter.is_ordered for parameter in space.parameters.values()]
    return np.where(is_ordered, stepped, redrawn)


def _stepped(centres: Floats, rng: np.random.Generator) -> Floats:
    """Each point after a normal step of its own size, in anything from about one axis to all."""
    count, dimensions = centres.shape

    draws = rng.random(centres.shape)
    move_chances = rng.uniform(1 / dimensions, 1, (count, 1))
    is_moved = draws < move_chances

    directions = is_moved * rng.normal(size=centres.shape)
    step_sizes = np.exp(rng.uniform(*_LOG_STEP_RANGE, (count, 1)))

    return (centres + directions * step_sizes).clip(0, 1)


def _configurations_at(space: Space, points: Floats) -> Iterator[Params]:
    return map(space.configuration_at, points.tolist())


def _new_and_allowed(
    space: Space, configurations: Iterable[Params], seen: set[str]
) -> Iterator[Params]:
    """Each one that it yields is added to `seen`."""
    for params in configurations:
        name = identity(params)
        if name not in seen and space.allows(params):
            seen.add(name)
            yield params
