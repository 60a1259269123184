"""The race's promises, on functions whose best parameters are known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.tuner.search.racing import BRANCHED, PLANE, distance, race_in_memory, winner
from tuner.search.runs import DEFAULT
from tuner.space.categorical import Categorical
from tuner.space.space import Space
from tuner.space.values import identity
from tuner.study.aggregate import Aggregate
from tuner.study.runtime import Runtime


def blocks_of(state, candidate):
    return {run.block for run in state.runs if run.candidate == candidate}


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-9, 0), (1e12, -1e15)])
def test_finds_the_optimum_among_unlike_instances_at_any_scale(scale, offset):
    rng = np.random.default_rng(1)

    def score(params, block):
        instance = block % 5
        unscaled = instance - 2 - distance(params) + rng.normal(0, 0.005)
        return offset + scale * 10**instance * unscaled

    state = race_in_memory(PLANE, score, instances=5, max_runs=120)

    assert distance(winner(state)) < 0.01


@settings(max_examples=25)
@given(
    instances=st.integers(1, 12),
    spare_runs=st.integers(0, 45),
    seed=st.integers(0, 99),
    failure_rate=st.sampled_from([0, 0.3, 0.9]),
)
def test_keeps_its_promises_with_any_number_of_runs(instances, spare_runs, seed, failure_rate):
    rng = np.random.default_rng(seed)
    max_runs = 2 * instances + spare_runs

    def score(params, block):
        return None if rng.random() < failure_rate else rng.normal()

    state = race_in_memory(BRANCHED, score, instances=instances, max_runs=max_runs, seed=seed)

    assert len(set(state.runs)) == len(state.runs) <= max_runs
    assert len({identity(params) for params in state.candidates}) == len(state.candidates)

    for params in state.candidates:
        assert BRANCHED.allows(params)
        assert ("heat" in params) == (params["search"] == "anneal")

    final_blocks = blocks_of(state, DEFAULT)
    assert {block % instances for block in final_blocks} >= set(range(min(instances, 10)))
    assert all(blocks_of(state, finalist) == final_blocks for finalist in state.finalists)

    assert {DEFAULT, state.winner} <= set(state.finalists)
    assert len(state.finalists) > 1


def flat(params, block):
    return 7.0


def best_at_the_default(params, block):
    return -abs(params["x"] - 0.9) - params["y"]


@pytest.mark.parametrize("score", [flat, best_at_the_default])
def test_the_default_stays_unless_it_is_beaten(score):
    state = race_in_memory(PLANE, score, instances=4, max_runs=60)

    assert state.winner == DEFAULT


def test_failures_rank_last_even_beside_the_best_scores():
    def score(params, block):
        fails = params["x"] < 0.5 and block % 4 == 2
        return None if fails else -params["x"]

    found = []
    for seed in range(1, 6):
        state = race_in_memory(PLANE, score, instances=4, max_runs=150, seed=seed)
        found.append(winner(state)["x"])

    # No winner may fail. About one race in nine stays far from the edge, hence the median.
    assert min(found) >= 0.5
    assert np.median(found) < 0.7


def test_many_instances_leave_most_runs_to_the_search():
    def score(params, block):
        return block - distance(params)

    state = race_in_memory(PLANE, score, instances=200, max_runs=160)

    assert len(blocks_of(state, DEFAULT)) < 20
    assert distance(winner(state)) < 0.001


def test_noise_gives_each_candidate_more_runs():
    rng = np.random.default_rng(1)

    def runs_each(noise):
        def score(params, block):
            return rng.normal(-distance(params), noise)

        state = race_in_memory(PLANE, score, instances=12, max_runs=360)
        return np.median(np.bincount([run.candidate for run in state.runs]))

    assert runs_each(noise=0.001) == 1
    assert runs_each(noise=3.0) == 3


def test_rare_disasters_count_against_the_side_of_a_cliff_that_is_otherwise_better():
    def found(seed):
        rng = np.random.default_rng(seed)

        def score(params, block):
            is_disaster = params["x"] < 0.42 and rng.random() < 0.15
            return rng.normal(-params["x"], 0.01) - 100 * is_disaster

        return winner(race_in_memory(PLANE, score, instances=8, max_runs=240, seed=seed))["x"]

    # It neither goes over the edge, nor takes fright and stays at the default.
    assert all(0.42 <= found(seed) < 0.6 for seed in range(3))


@pytest.mark.parametrize("runtime", [None, Runtime(cutoff=100, penalty=10, capping=False)])
def test_the_plain_mean_counts_a_heavy_tail_in_full(runtime):
    # Most runs are quickest at x = 1, but the mean grows with x from 1 to 4.3.
    rng = np.random.default_rng(1)

    def score(params, block):
        is_slow = rng.random() < 0.2
        return -(1 + 20 * params["x"] if is_slow else 10 ** -params["x"])

    rules = {"aggregate": Aggregate.MEAN, "runtime": runtime}
    state = race_in_memory(PLANE, score, instances=12, max_runs=240, **rules)

    assert winner(state)["x"] < 0.3


def test_a_small_space_is_searched_whole():
    space = Space({"a": Categorical("p", ["p", "q", "r"]), "b": Categorical(False, [False, True])})
    best = {"a": "r", "b": True}

    def score(params, block):
        return float(params == best)

    state = race_in_memory(space, score, instances=3, max_runs=80)

    assert len(state.candidates) == 6
    assert winner(state) == best
