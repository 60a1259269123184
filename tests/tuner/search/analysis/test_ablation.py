"""The ablation path, against one that is worked out from a table of every configuration."""

import numpy as np

from tuner.search.analysis.ablation import AblationStep, ablation_path
from tuner.space.numeric import Integer
from tuner.space.space import Space

SPACE = Space({name: Integer(0, low=0, high=1) for name in ("a", "b", "c", "kept")})

# By a, b and c. Alone, a is worth more than c, but after b it is the other way round.
QUALITY = {
    (0, 0, 0): 10,
    (1, 0, 0): 13,
    (0, 1, 0): 14,
    (0, 0, 1): 9,
    (1, 1, 0): 15,
    (0, 1, 1): 20,
    (1, 0, 1): 7,
    (1, 1, 1): 18,
}


def model(configurations):
    return np.array([QUALITY[each["a"], each["b"], each["c"]] for each in configurations])


def test_each_step_is_the_best_change_from_where_the_last_one_ended():
    steps = ablation_path(SPACE, model, goal={"a": 1, "b": 1, "c": 1, "kept": 0})

    assert steps == [
        AblationStep("b", 1, share=(14 - 10) / 8),
        AblationStep("c", 1, share=(20 - 14) / 8),
        AblationStep("a", 1, share=(18 - 20) / 8),
    ]


def test_there_is_no_path_to_a_goal_that_is_no_better():
    assert ablation_path(SPACE, model, goal={"a": 1, "b": 0, "c": 1, "kept": 0}) == []
    assert ablation_path(SPACE, model, goal={"a": 0, "b": 0, "c": 0, "kept": 1}) == []
