"""A race's state keeps the form in which released stores hold it."""

import json

from tuner.search.model.hyperparameters import Hyperparameters
from tuner.search.race.state import RaceState, TrajectoryEntry
from tuner.search.runs import PlannedRun

STORED = {
    "budget": 40,
    "candidates": [{"x": 0.9}, {"x": 0.2}, {"x": 0.5}],
    "runs": [[0, 0], [1, 0], [2, 3]],
    "blocks": 4,
    "round": 5,
    "alive": [2],
    "incumbent": 1,
    "incumbents": [[0, 0], [2, 1]],
    "settings": [0.5, -1.0, -4.0, -1.5],
    "finalists": [0, 1],
    "winner": None,
}
STATE = RaceState(
    max_runs=40,
    candidates=[{"x": 0.9}, {"x": 0.2}, {"x": 0.5}],
    runs=[PlannedRun(0, 0), PlannedRun(1, 0), PlannedRun(2, 3)],
    block_count=4,
    round=5,
    challengers=[2],
    incumbent=1,
    trajectory=[TrajectoryEntry(0, 0), TrajectoryEntry(2, 1)],
    hyperparameters=Hyperparameters(0.5, (-1.0,), log_nugget=-4.0, log_noise=-1.5),
    finalists=[0, 1],
)


def test_it_is_read_and_written_under_the_released_keys():
    assert RaceState.from_stored(STORED) == STATE
    assert json.dumps(STATE.as_stored()) == json.dumps(STORED)


def test_hyperparameters_that_were_never_fitted_are_an_empty_list():
    stored = RaceState(max_runs=40).as_stored()

    assert stored["settings"] == []
    assert RaceState.from_stored(stored).hyperparameters is None
