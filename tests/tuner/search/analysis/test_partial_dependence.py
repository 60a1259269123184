"""Partial dependence and importances, against their closed form for a known model."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tuner.search.analysis.partial_dependence import parameter_effects
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.space import Space

SPACE = Space(
    {
        "x": Real(0.0, low=0.0, high=14.0),
        "n": Integer(1, low=1, high=3),
        "kind": Categorical("a", ["a", "b"]),
        "idle": Real(0.5, low=0.0, high=1.0),
    }
)
BACKGROUND = [  # the mean of x is 5, and that of n² is 14 / 3
    {"x": 1.0, "n": 1, "kind": "a", "idle": 0.1},
    {"x": 2.0, "n": 2, "kind": "b", "idle": 0.2},
    {"x": 12.0, "n": 3, "kind": "a", "idle": 0.9},
]


def model(configurations):
    """x n², and 10 more for the kind b."""
    bonus = {"a": 0, "b": 10}
    return np.array([each["x"] * each["n"] ** 2 + bonus[each["kind"]] for each in configurations])


def test_a_curve_is_the_centred_mean_over_the_background():
    effects = parameter_effects(SPACE, model, BACKGROUND)

    assert effects["x"].values == list(range(15))
    assert_allclose(effects["x"].partial_dependence, 14 / 3 * np.arange(-7, 8), atol=1e-12)

    assert effects["n"].values == [1, 2, 3]
    assert_allclose(effects["n"].partial_dependence, 5 * (np.array([1, 4, 9]) - 14 / 3))

    assert effects["kind"].values == ["a", "b"]
    assert_allclose(effects["kind"].partial_dependence, [-5, 5])

    assert_allclose(effects["idle"].partial_dependence, 0, atol=1e-12)


def test_importances_are_shares_of_the_curves_variances():
    variances = {
        "x": (14 / 3) ** 2 * (15**2 - 1) / 12,
        "n": 5**2 * ((1 + 16 + 81) / 3 - (14 / 3) ** 2),
        "kind": 5**2,
        "idle": 0,
    }
    total = sum(variances.values())

    effects = parameter_effects(SPACE, model, BACKGROUND)

    for name, variance in variances.items():
        assert effects[name].importance == pytest.approx(variance / total)


def test_nothing_is_important_to_a_flat_model():
    effects = parameter_effects(SPACE, lambda given: np.ones(len(given)), BACKGROUND)

    assert [effect.importance for effect in effects.values()] == [0, 0, 0, 0]
