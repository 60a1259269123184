"""Races whose candidates come from a sampler that is not ours."""

import json

import optuna
import pytest

from tests.tuner.search.racing import BRANCHED, PLANE, distance, race_in_memory, winner
from tuner.search.race.loop import Race
from tuner.search.race.state import RaceState
from tuner.search.samplers.choice import named_sampler

NAMES = ["tpe", "cmaes", "qmc", "random"]


def closeness(params, block):
    return block - distance(params)


@pytest.mark.parametrize("name", NAMES)
def test_each_sampler_nears_the_optimum(name):
    sampler = named_sampler(name, seed=1)

    state = race_in_memory(PLANE, closeness, instances=3, max_runs=80, sampler=sampler)

    assert distance(winner(state)) < 0.1 * distance(PLANE.default)


@pytest.mark.parametrize("name", NAMES)
def test_a_race_that_is_resumed_at_every_step_ends_the_same(name):
    def score(params, block):
        return params.get("heat", 4) - params["depth"] * block

    state = RaceState(50)
    scores = []
    while state.winner is None:
        state = RaceState.from_stored(json.loads(json.dumps(state.as_stored())))
        Race("small", BRANCHED, 3, 1, state, sampler=named_sampler(name, 1)).advance(scores)
        scores = [score(state.candidates[run.candidate], run.block) for run in state.runs]

    sampler = named_sampler(name, 1)
    unbroken = race_in_memory(BRANCHED, score, instances=3, max_runs=50, sampler=sampler)

    assert (state.candidates, state.runs) == (unbroken.candidates, unbroken.runs)
    assert state.winner == unbroken.winner
    assert all(map(BRANCHED.allows, state.candidates))


def test_a_grid_gives_every_candidate_and_is_told_which_are_better():
    told = {}

    class Grid(optuna.samplers.GridSampler):
        def after_trial(self, study, trial, state, values):
            if values:
                told[trial.params["x"]] = values[0]
            super().after_trial(study, trial, state, values)

    grid = Grid({"x": [0.3, 0.5, 0.7], "y": [63]}, seed=1)

    state = race_in_memory(PLANE, closeness, instances=3, max_runs=60, sampler=grid)

    assert sorted(params["x"] for params in state.candidates[1:]) == [0.3, 0.5, 0.7]
    assert told[0.3] > told[0.5] > told[0.7] > 0
    assert winner(state) == {"x": 0.3, "y": 63}
