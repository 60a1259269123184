"""What the report's model makes of a real search."""

import numpy as np
import pytest

from tests.tuner.search.planted import TARGET
from tests.tuner.search.racing import race_in_memory
from tuner.search.analysis.class_analysis import ClassAnalysis
from tuner.search.records import ClassRecord
from tuner.search.scores import ScoreTable
from tuner.space.numeric import Real
from tuner.space.space import Space

SPACE = Space({name: Real(0.9, low=0.0, high=1.0) for name in ("major", "minor", "idle")})


def exact_score(params, block):
    """Of its variance over the space, 97 % is from the major parameter."""
    return -3 * (params["major"] - 0.3) ** 2 - 0.25 * params["minor"]


def noisy_score(params, block):
    """The noise shrinks with the score, which is 0 at best."""
    rng = np.random.default_rng([block, *(int(1e9 * value) for value in params.values())])
    return exact_score(params, block) * rng.lognormal(sigma=0.2)


@pytest.mark.parametrize("score", [exact_score, noisy_score])
def test_importances_are_those_of_the_space_though_the_search_has_closed_in(score):
    state = race_in_memory(SPACE, score, instances=4, max_runs=160)
    scores = [score(state.candidates[run.candidate], run.block) for run in state.runs]
    table = ScoreTable(state.runs, scores, state.table_shape, 4)

    importances = ClassAnalysis(ClassRecord("all", SPACE, TARGET, state, table, None)).importances()

    assert list(importances) == ["major", "minor", "idle"]
    assert importances["major"] > 0.85
