"""A race without a store or workers, and two small spaces to hold it in."""

import numpy as np
from threadpoolctl import threadpool_limits

from tuner.search.race.loop import Race
from tuner.search.race.rules import RaceRules
from tuner.search.race.state import RaceState
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.space import Space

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


def distance(params):
    """From the best point of the plane."""
    return (params["x"] - 0.3) ** 2 + (np.log10(params["y"]) / 3 - 0.6) ** 2


def winner(state):
    return state.candidates[state.winner]


def race_in_memory(space, score, *, instances, max_runs, seed=1, sampler=None, **rules):
    """The last state of a race whose runs are `score(params, block)`."""
    state = RaceState(max_runs)
    race = Race("small", space, instances, seed, state, RaceRules(**rules), sampler)
    scores = []

    with threadpool_limits(1):
        while state.winner is None:
            race.advance(scores)

            for run in state.runs[len(scores) :]:
                scores.append(score(state.candidates[run.candidate], run.block))

    return state
