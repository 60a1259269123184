"""A race's state keeps the form in which released stores hold it."""

import json
from dataclasses import replace

from tuner.search.model.hyperparameters import Hyperparameters
from tuner.search.race.state import RaceState, TrajectoryEntry
from tuner.search.runs import PlannedRun
from tuner.search.samplers.asking import Exchange

BEFORE_FORMAT_4 = {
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
    finalists=[0, 1],
    has_even_order=False,
)


def test_an_older_race_is_read_without_the_fit_of_its_other_kernel():
    assert RaceState.from_stored(BEFORE_FORMAT_4) == STATE


def test_all_of_it_comes_back_from_json():
    state = replace(
        STATE,
        hyperparameters=Hyperparameters(0.5, -2.0, -1.2, (-1.0,), log_nugget=-4.0, log_noise=-1.5),
        fitted_runs=2,
        first_runs=3,
        caps={2: 0.5},
        exchanges=[Exchange(told=[(0, 0.0), (1, -0.25)], known=2, wanted=1)],
        has_even_order=True,
    )

    assert RaceState.from_stored(json.loads(json.dumps(state.as_stored()))) == state


def test_hyperparameters_that_were_never_fitted_are_an_empty_list():
    stored = RaceState(max_runs=40).as_stored()

    assert stored["hyperparameters"] == []
    assert RaceState.from_stored(stored).hyperparameters is None
