"""The race's promises, on functions whose best parameters are known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from threadpoolctl import threadpool_limits

from tuner.search.race import DEFAULT, Race, RaceState
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.space import Space
from tuner.space.values import identity

PLANE = Space({"x": Real(0.9, low=0.0, high=1.0), "y": Integer(1, low=1, high=1000, log=True)})
BRANCHED = Space(
    {
        "search": Categorical("anneal", ["tabu", "anneal"]),
        "heat": Real(1.0, low=0.1, high=10.0),
        "depth": Categorical(1, [1, 2, 3]),
    },
    conditions={"heat": {"search": ["anneal"]}},
    forbidden=[{"search": ["tabu"], "depth": [3]}],
)


def race_in_memory(space, score, instances, runs, seed):
    state, scores = RaceState(runs), []
    race = Race(space, instances, seed, state)
    with threadpool_limits(1):
        while state.winner is None:
            race.advance(scores)
            scores += [
                score(state.candidates[candidate], block)
                for candidate, block in state.runs[len(scores) :]
            ]
    return state


def distance(params):
    return (params["x"] - 0.3) ** 2 + (np.log10(params["y"]) / 3 - 0.6) ** 2


def winner(state):
    return state.candidates[state.winner]


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-9, 0), (1e12, -1e15)])
def test_finds_the_optimum_among_unlike_instances_at_any_scale(scale, offset):
    rng = np.random.default_rng(1)

    def score(params, block):
        return offset + scale * 10 ** (block % 5) * (
            block % 5 - 2 - distance(params) + rng.normal(0, 0.005)
        )

    assert distance(winner(race_in_memory(PLANE, score, 5, 120, 1))) < 0.01


@settings(max_examples=25)
@given(st.integers(1, 12), st.integers(0, 45), st.integers(0, 99), st.sampled_from([0, 0.3, 0.9]))
def test_keeps_its_promises_at_any_budget(instances, spare, seed, failure_rate):
    rng, runs = np.random.default_rng(seed), 2 * instances + spare
    state = race_in_memory(
        BRANCHED,
        lambda *_: None if rng.random() < failure_rate else rng.normal(),
        instances,
        runs,
        seed,
    )
    assert len({tuple(run) for run in state.runs}) == len(state.runs) <= runs
    assert len({identity(params) for params in state.candidates}) == len(state.candidates)
    assert all(
        BRANCHED.allows(p) and ("heat" in p) == (p["search"] == "anneal") for p in state.candidates
    )
    (blocks,) = {
        frozenset(block for one, block in state.runs if one == finalist)
        for finalist in state.finalists
    }
    assert {block % instances for block in blocks} == set(range(instances))
    assert {DEFAULT, state.winner} <= set(state.finalists) and len(state.finalists) > 1


@pytest.mark.parametrize(
    "score", [lambda params, _: 7.0, lambda params, _: -abs(params["x"] - 0.9) - params["y"]]
)
def test_the_default_stays_unless_it_is_beaten(score):
    assert race_in_memory(PLANE, score, 4, 60, 1).winner == DEFAULT


def test_failures_rank_last_even_beside_the_best_scores():
    state = race_in_memory(
        PLANE, lambda p, block: None if p["x"] < 0.5 and block % 4 == 2 else -p["x"], 4, 150, 1
    )
    assert 0.5 <= winner(state)["x"] < 0.8


def test_a_small_space_is_searched_whole():
    space = Space({"a": Categorical("p", ["p", "q", "r"]), "b": Categorical(False, [False, True])})
    state = race_in_memory(
        space, lambda params, _: float(params == {"a": "r", "b": True}), 3, 80, 1
    )
    assert (len(state.candidates), winner(state)) == (6, {"a": "r", "b": True})
