"""Conditions and forbidden combinations."""

import json

from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.space import Space

SPACE = Space(
    {
        "search": Categorical("tabu", ["tabu", "anneal"]),
        "steps": Integer(2, low=1, high=3),
        "heat": Real(1.0, low=0.0, high=4.0),
    },
    conditions={"steps": {"search": ["anneal"]}, "heat": {"steps": [2, 3]}},
    forbidden=[{"search": ["anneal"], "steps": [3]}],
)


def test_a_parameter_whose_parent_is_inactive_is_inactive_too():
    assert SPACE.default == {"search": "tabu"}
    assert SPACE.active({"search": "anneal"}) == {"search": "anneal", "steps": 2, "heat": 1.0}
    assert SPACE.active({"search": "anneal", "steps": 1}) == {"search": "anneal", "steps": 1}


def test_a_combination_is_forbidden_only_as_a_whole():
    assert SPACE.allows({"search": "anneal", "steps": 2})
    assert not SPACE.allows({"search": "anneal", "steps": 3})


def test_an_inactive_parameter_is_encoded_as_its_default():
    rows = SPACE.encode([{"search": "tabu"}, {"search": "anneal", "steps": 2, "heat": 4.0}])

    assert rows.tolist() == [[0.0, 0.5, 0.25], [0.7, 0.5, 1.0]]


def test_it_comes_back_from_the_store():
    stored = json.loads(json.dumps(SPACE.definition()))

    assert Space.from_definition(stored) == SPACE
