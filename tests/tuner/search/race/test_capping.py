"""Races for speed, on a solver whose seconds are only worked out."""

import math

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from tests.tuner.search.racing import PLANE
from tuner.search.race.capping import Capper
from tuner.search.race.loop import Race
from tuner.search.race.rules import RaceRules
from tuner.search.race.state import RaceState
from tuner.search.runs import DEFAULT, PlannedRun
from tuner.search.runtimes import RuntimeTable
from tuner.study.runtime import Runtime

CUTOFF = 1000.0


def slowdown(params):
    return 2 ** (6 * abs(params["x"] - 0.6) + abs(math.log2(params["y"] / 4)))


def race_for_speed(rules, seed=1):
    """The last state, the places of the capped runs, and the seconds spent."""
    state = RaceState(max_runs=150)
    race = Race("speed", PLANE, 5, seed, state, rules)
    rng = np.random.default_rng(seed)
    scores, capped = [], set()

    with threadpool_limits(1):
        while state.winner is None:
            race.advance(scores, capped)

            for index in range(len(scores), len(state.runs)):
                candidate, block = state.runs[index]
                seconds = 0.05 * (1 + block % 5) * slowdown(state.candidates[candidate])
                seconds *= rng.lognormal(sigma=0.2)

                if seconds > state.caps.get(index, math.inf):
                    seconds = state.caps[index]
                    capped.add(index)
                scores.append(-seconds)

    return state, capped, -sum(scores)


def test_capping_finds_as_good_a_winner_in_fewer_seconds():
    capped_state, capped, seconds = race_for_speed(RaceRules(runtime=Runtime(CUTOFF, 10, True)))
    free_state, _, free_seconds = race_for_speed(RaceRules(runtime=Runtime(CUTOFF, 10, False)))

    assert capped
    assert not free_state.caps
    assert seconds < 0.7 * free_seconds
    for state in (capped_state, free_state):
        assert slowdown(state.candidates[state.winner]) < 1.3
        assert len(state.runs) <= 150


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_default_has_no_cap_and_the_final_rests_on_true_scores(seed):
    state, capped, _ = race_for_speed(RaceRules(runtime=Runtime(CUTOFF, 10, True)), seed)

    assert all(state.runs[index].candidate != DEFAULT for index in state.caps)

    true_runs = {run for index, run in enumerate(state.runs) if index not in capped}
    for finalist in state.finalists:
        assert {(finalist, block) for block in range(state.block_count)} <= true_runs


def test_a_cap_follows_the_incumbent_and_the_challengers_lead():
    seconds = {(0, 0): 8, (0, 1): 8, (0, 2): 9, (1, 0): 3, (1, 1): 2, (2, 0): 1, (3, 0): 5}
    runs = [PlannedRun(*run) for run in seconds]
    table = RuntimeTable(runs, [-each for each in seconds.values()], (4, 4), 2)
    capper = Capper(table, incumbent=1, instance_count=2, cutoff=17)

    assert capper.cap(PlannedRun(4, 1)) == 4.01  # a newcomer
    assert capper.cap(PlannedRun(3, 1)) == 4.01  # behind
    assert capper.cap(PlannedRun(2, 1)) == 12.0  # three times ahead
    assert capper.cap(PlannedRun(4, 3)) == 16.0  # by the default, with another seed
    assert capper.cap(PlannedRun(4, 2)) is None  # beyond the cut-off
    assert capper.cap(PlannedRun(1, 3)) is None


def test_starts_are_raced_first_and_a_deterministic_target_gets_one_seed():
    start = {"x": 0.6, "y": 4}
    rules = RaceRules([start], is_deterministic=True, runtime=Runtime(CUTOFF, 10, False))

    state, _, _ = race_for_speed(rules)

    assert state.candidates[1] == start
    assert state.block_count == 5
