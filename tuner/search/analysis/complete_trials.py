"""Which candidates study.db shows as complete trials, so that Optuna's importances follow ours.

Optuna's evaluator, PED-ANOVA (Watanabe, Bansal and Hutter, 2023), sees only complete trials, and
asks in which parameters their best tenth differs from them all. A search's best tenth are its last
candidates, which are alike in every parameter, idle or not. And a parameter that matters much is
settled early, so that few candidates differ in it. Over all of a search's candidates, the answer
is therefore where the search went, and not what matters.

So the complete trials are a matched sample: its best tenth differs from the rest in the parameters
that matter, and resembles it in the others. Each parameter has a weight, which is above 0 for the
first kind and below 0 for the second. After each sample, the weights move by what Optuna's
importances lack of ours, and the sample that comes closest is kept.
"""

import math
import warnings
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import optuna

from tuner.search.analysis.standings import Standing
from tuner.search.trials import as_trial, quiet_optuna
from tuner.space.space import Space
from tuner.statistics import Floats

_BEST_SHARE = 0.1  # Optuna's `target_quantile`
_SAMPLE_SIZES = (30, 20, 11)  # tried in turn; a choice that few candidates lack needs a small one
_ROUNDS = 8  # of each size
_MAX_POOL = 300  # candidates that samples are taken from
_BEST_REACH = 2 / 3  # the better part of the pool, from which a best tenth is taken
_FAR = 0.3  # of a range; values that are further apart are simply different
_CLOSE_ENOUGH = 0.15  # a mismatch at which the search for a sample ends
_MAX_EVALUATED = 300  # parameters, over all samples; each takes Optuna about 3 ms
_MIN_SAMPLES = 2


def complete_candidates(
    space: Space, standings: Sequence[Standing], importances: Mapping[str, float], limit: int
) -> set[int]:
    """The first of the standings, and at most `limit` in all. The others' estimates are lower."""
    best = standings[0]
    behind = [standing for standing in standings if standing.estimate < best.estimate]
    ranking = [best, *sorted(behind, key=lambda standing: -standing.estimate)]

    sample = _evenly(ranking, limit)
    if len(ranking) * _BEST_SHARE > 1 and any(importances.values()):
        matching = _Matching(space, _evenly(ranking, _MAX_POOL), importances)
        sample = matching.closest_sample(limit)

    return {standing.candidate for standing in sample}


def _evenly(ranking: list[Standing], count: int) -> list[Standing]:
    """From the first to the last."""
    places = np.linspace(0, len(ranking) - 1, min(count, len(ranking)))
    return [ranking[round(place)] for place in places]


class _Matching:
    """A sample is a list of places in the pool, which runs from the best estimate down."""

    def __init__(
        self, space: Space, pool: list[Standing], importances: Mapping[str, float]
    ) -> None:
        self._space = space
        self._pool = pool
        self._wanted = np.array([importances[name] for name in space.parameters])
        self._positions = np.array([space.position(standing.params) for standing in pool])
        self._is_ordered = np.array([each.is_ordered for each in space.parameters.values()])

    def closest_sample(self, limit: int) -> list[Standing]:
        affordable = max(_MAX_EVALUATED // len(self._wanted), _MIN_SAMPLES)
        closest: list[int] = []
        least_mismatch = math.inf

        for count, (sample, found) in enumerate(self._attempts(limit), start=1):
            mismatch = self._mismatch(found)
            if mismatch < least_mismatch:
                closest = sample
                least_mismatch = mismatch

            if least_mismatch <= _CLOSE_ENOUGH or count == affordable:
                break

        return [self._pool[place] for place in closest]

    def _attempts(self, limit: int) -> Iterator[tuple[list[int], Floats]]:
        """Samples with Optuna's importances for them: the whole pool first, if it is allowed."""
        if len(self._pool) <= limit:
            everyone = list(range(len(self._pool)))
            yield everyone, self._optunas_importances(everyone)

        for size in _SAMPLE_SIZES:
            weights = self._wanted - self._wanted.mean()

            for _ in range(_ROUNDS):
                sample = self._sample(weights, min(size, limit, len(self._pool)))
                found = self._optunas_importances(sample)
                yield sample, found

                weights = weights + self._wanted - found

    def _mismatch(self, found: Floats) -> float:
        """The share of importance that is misplaced, plus our lead over Optuna's first choice."""
        misplaced = np.abs(found - self._wanted).sum() / 2
        lead = self._wanted.max() - self._wanted[found.argmax()]
        return float(misplaced + lead)

    def _sample(self, weights: Floats, size: int) -> list[int]:
        best_count = math.ceil(_BEST_SHARE * size)
        rest_count = size - best_count
        reach = min(int(_BEST_REACH * len(self._pool)), len(self._pool) - rest_count)

        # The best tenth: together where the weight is high, and spread out where it is low.
        best = [0]
        while len(best) < best_count:
            distances = self._differences(best).mean(axis=0) @ weights
            distances[best] = np.inf
            best.append(int(distances[:reach].argmin()))

        # The rest: far from all of those where the weight is high, and near one where it is low.
        contrasts = self._differences(best).min(axis=0) @ weights
        worse = range(max(best) + 1, len(self._pool))
        rest = sorted(worse, key=lambda place: -contrasts[place])
        return best + rest[:rest_count]

    def _differences(self, places: list[int]) -> Floats:
        """From 0 to 1, by each of these places, every place in the pool, and parameter."""
        gaps = np.abs(self._positions - self._positions[places, np.newaxis])
        return np.where(self._is_ordered, np.minimum(gaps / _FAR, 1), gaps > 0)

    def _optunas_importances(self, sample: list[int]) -> Floats:
        standings = [self._pool[place] for place in sample]
        trials = [as_trial(self._space, each.params, each.estimate) for each in standings]

        # It warns of conditional parameters that few of the trials have.
        with quiet_optuna(), warnings.catch_warnings(action="ignore", category=UserWarning):
            study = optuna.create_study(direction="maximize")
            study.add_trials(trials)
            found = optuna.importance.get_param_importances(study)

        return np.array([found.get(name, 0.0) for name in self._space.parameters])
