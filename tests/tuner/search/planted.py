"""Class records of random candidates with planted scores, which owe nothing to the search."""

import numpy as np

from tuner.search.race.state import RaceState
from tuner.search.records import ClassRecord
from tuner.search.runs import PlannedRun
from tuner.search.scores import ScoreTable
from tuner.study.direction import Direction
from tuner.study.stored_target import StoredTarget

TARGET = StoredTarget("planted", Direction.MAXIMIZE, {}, None)


def random_candidates(space, count, seed=1):
    """The default comes first."""
    points = np.random.default_rng(seed).random((count - 1, len(space.parameters)))
    return [space.default, *map(space.configuration_at, points.tolist())]


def planted_record(space, candidates, score, *, runs=None, **state):
    """By default each candidate runs on both of two blocks. `state` is the race's."""
    if runs is None:
        runs = [(candidate, block) for candidate in range(len(candidates)) for block in (0, 1)]

    planned = [PlannedRun(*run) for run in runs]
    scores = [score(candidates[run.candidate]) for run in planned]

    race = RaceState(len(runs), candidates=candidates, runs=planned, block_count=2, **state)
    table = ScoreTable(planned, scores, race.table_shape, 2)
    return ClassRecord("planted", space, TARGET, race, table, None)
