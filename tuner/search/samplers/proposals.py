"""Our sampler's configurations: an initial design, and then batches by acquisition value."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np
from scipy.stats import qmc

from tuner.search.model.surrogate import Surrogate
from tuner.search.samplers.acquisition import select_batch
from tuner.search.samplers.neighbourhoods import neighbours, single_changes
from tuner.space.space import Space
from tuner.space.values import Params, identity
from tuner.statistics import Floats

_SPARE_POINTS = 3000  # for an initial design that meets repeats or forbidden combinations
_KEPT_AT_DEFAULT = 0.5  # of the parameters, in every other point of the initial design

# The acquisition function chooses from a pool: neighbours of the elites, and random points.
_ELITES = 3
_NEIGHBOURS = 200
_RANDOM_POINTS = 60
_CLIMBS = 2


def initial_design(
    space: Space, count: int, rng: np.random.Generator, beside: Sequence[Params] = ()
) -> list[Params]:
    """Up to `count` beside the default and these: a Latin hypercube, topped up at random.

    Every other point keeps some of the default's values, which are often better than most.
    """
    dimensions = len(space.parameters)
    hypercube = qmc.LatinHypercube(dimensions, rng=rng).random(count)

    is_kept = rng.random(hypercube.shape) < _KEPT_AT_DEFAULT
    is_kept[::2] = False
    design = np.where(is_kept, space.position(space.default), hypercube)
    spares = rng.random((_SPARE_POINTS, dimensions))

    configurations = _configurations_at(space, np.vstack([design, spares]))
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
    best = surrogate.ranked(surrogate.quality)[:_ELITES]
    elites = [candidates[candidate] for candidate in best]

    summit = elites[0]
    for _ in range(_CLIMBS):
        summit = _climbed(space, surrogate, summit, rng)

    near = neighbours(space, [summit] * _ELITES + elites, _NEIGHBOURS, rng)
    far = _configurations_at(space, rng.random((_RANDOM_POINTS, len(space.parameters))))

    seen = {identity(params) for params in candidates}
    pool = list(_new_and_allowed(space, [summit, *near, *far], seen))
    if not pool:
        return []

    prediction = surrogate.predict_for_search(space.encode(pool))
    return [pool[pick] for pick in select_batch(prediction, count, exploration_weight)]


def _climbed(space: Space, surrogate: Surrogate, start: Params, rng: np.random.Generator) -> Params:
    """Uphill on the surrogate's mean, in many parameters at once.

    Each parameter's best change is found alone. They are then made one after another, the most
    useful first, and the best configuration on that path is taken.
    """

    def qualities(configurations: list[Params]) -> Floats:
        return surrogate.predict_for_search(space.encode(configurations)).mean

    changes = single_changes(space, start, rng)
    changed = [space.active(start | {name: value}) for name, value in changes]
    own_quality, *changed_qualities = qualities([start, *changed])

    made: Params = {}
    path = [start]
    for index in np.argsort(changed_qualities, kind="stable")[::-1]:
        name, value = changes[index]
        if changed_qualities[index] > own_quality and name not in made:
            made[name] = value
            path.append(space.active(start | made))

    allowed = [start, *filter(space.allows, path[1:])]
    return allowed[int(np.argmax(qualities(allowed)))]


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
