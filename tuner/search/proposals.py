"""New candidates: Optuna's own, and those that the surrogate finds most promising near the best so far."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from tuner.search.surrogate import Surrogate
from tuner.search.trials import sample_with_tpe
from tuner.space.space import Space
from tuner.space.values import Params, identity
from tuner.statistics import Floats

_POOL = 300
_TOLD = 20


def first_proposals(space: Space, count: int, rng: np.random.Generator) -> list[Params]:
    """A Latin hypercube, topped up at random where it meets repeats or forbidden combinations."""
    cube = (
        np.argsort(rng.random((count, len(space.parameters))), axis=0) + rng.random((count, 1))
    ) / count
    points = np.vstack([cube, rng.random((_POOL * 10, len(space.parameters)))])
    return list(
        islice(_unseen(space, _configurations(space, points), {identity(space.default)}), count)
    )


def later_proposals(
    space: Space,
    candidates: list[Params],
    model: Surrogate,
    count: int,
    boldness: float,
    rng: np.random.Generator,
) -> list[Params]:
    """Up to `count` unseen configurations. `boldness` is how many standard deviations of doubt count as promise."""
    seen = {identity(params) for params in candidates}
    quality, _ = model.standings()
    ranked = [
        (candidates[model.modelled[at]], float(quality[at]))
        for at in np.argsort(-quality, kind="stable")
    ]
    # Optuna's go in unscreened: they keep the search going where the surrogate is wrong.
    from_optuna = sample_with_tpe(space, _thinned(ranked), int(rng.integers(2**31)))
    chosen = list(islice(_unseen(space, islice(from_optuna, count), seen), max(1, count // 5)))
    leaders = [params for params, _ in ranked[:4]]
    points = np.vstack(
        [_around(space, leaders, rng), rng.random((_POOL // 2, len(space.parameters)))]
    )
    pool = list(_unseen(space, _configurations(space, points), seen))
    if pool and len(chosen) < count:
        chosen += _most_promising(space, pool, model, count - len(chosen), boldness)
    return chosen


def _thinned(ranked: list[tuple[Params, float]]) -> list[tuple[Params, float]]:
    """The best, and an even sample of the others, since Optuna's cost grows with each trial that it is told of."""
    return ranked[:_TOLD] + ranked[_TOLD :: 1 + len(ranked) // (2 * _TOLD)]


def _around(space: Space, leaders: list[Params], rng: np.random.Generator) -> np.ndarray:
    dimensions = space.parameters.items()
    centres = np.array([space.position(params) for params in leaders])
    points = centres[rng.integers(len(centres), size=_POOL)]
    is_moved = rng.random(points.shape) < rng.uniform(1 / len(dimensions), 1, (_POOL, 1))
    stepped = points + is_moved * rng.normal(size=points.shape) * np.exp(
        rng.uniform(-4, -1, (_POOL, 1))
    )
    is_choice = np.array([not dimension.is_ordered for _, dimension in dimensions])
    rechosen = np.where(rng.random(points.shape) < 0.2, rng.random(points.shape), points)
    return np.where(is_choice, rechosen, stepped.clip(0, 1))


def _most_promising(
    space: Space, pool: list[Params], model: Surrogate, count: int, boldness: float
) -> list[Params]:
    points = space.encode(pool)
    mean, (variance, covariance_with) = model.predict(points), model.uncertainty(points)
    best = int(np.argmax(mean))
    # Only doubt about the difference from the best matters, since the overall level is unknowable.
    with_best = covariance_with(best)
    doubt = variance + variance[best] - 2 * with_best
    picks: list[int] = []
    lessons: list[Floats] = []  # what running each pick will teach, so that the next one differs
    for _ in range(min(count, len(pool))):
        promise = mean + (boldness if picks else 0) * np.sqrt(doubt.clip(0))
        promise[picks] = -np.inf
        picks.append(pick := int(np.argmax(promise)))
        shared = covariance_with(pick) - with_best
        unlearnt = shared - shared[best] - sum(lesson * lesson[pick] for lesson in lessons)
        lessons.append(unlearnt / np.sqrt(max(doubt[pick], 0) + model.noise / 2))
        doubt = doubt - lessons[-1] ** 2
    return [pool[index] for index in picks]


def _configurations(space: Space, points: np.ndarray) -> Iterator[Params]:
    for point in points.tolist():
        yield space.configuration_at(point)


def _unseen(space: Space, configurations: Iterable[Params], seen: set[str]) -> Iterator[Params]:
    for params in configurations:
        if (name := identity(params)) not in seen and space.allows(params):
            seen.add(name)
            yield params
