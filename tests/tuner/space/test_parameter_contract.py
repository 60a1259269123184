"""What every type of parameter must do."""

import json

import numpy as np
import optuna
import pytest

from instances.files.tables import Table
from tuner.space.space import Space
from tuner.space.types import PARAMETER_TYPES, type_of

TABLES = [
    {"low": -1.0, "high": 3, "default": 2},
    {"low": 1e-6, "high": 10.0, "log": True, "default": 0.5},
    {"low": 2.0, "high": 2.0, "default": 2.0},
    {"low": -2, "high": 4, "default": 0},
    {"low": 1, "high": 1000, "log": True, "default": 7},
    {"low": 0, "high": 100, "step": 5, "default": 20},
    {"low": 0.1, "high": 1, "step": 0.1, "default": 0.3},
    {"low": 0.01, "high": 9.0, "log": True, "digits": 2, "default": 0.5},
    {"levels": ["low", "mid", "high"], "default": "mid"},
    {"choices": ["a", 2, True], "default": 2},
    {"choices": [False, True], "default": True},
]


def read(content):
    return type_of(content).read(Table(content, "test"), content["default"])


@pytest.fixture(params=TABLES, ids=str)
def parameter(request):
    return read(request.param)


def test_every_type_has_a_table_here():
    assert {type_of(content) for content in TABLES} == set(PARAMETER_TYPES)


def test_it_holds_its_own_values_and_no_stranger(parameter):
    for value in [parameter.default, *parameter.extremes, *parameter.grid(15)]:
        assert parameter.holds(value)

    for stranger in ["stranger", 10**9, None, float("nan")]:
        assert not parameter.holds(stranger)


def test_each_position_has_a_value_that_leads_back_to_it(parameter):
    for position in np.linspace(0, 1, 41).tolist():
        value = parameter.value_at(position)

        assert parameter.holds(value)
        assert 0 <= parameter.position(value) <= 1
        assert parameter.value_at(parameter.position(value)) == value


def test_different_values_are_encoded_apart(parameter):
    values = parameter.grid(9)

    rows = np.array(parameter.encode(values)).T

    assert len(np.unique(rows, axis=0)) == len(values)


def test_optuna_suggests_only_what_it_holds(parameter):
    study = optuna.create_study(sampler=optuna.samplers.RandomSampler(seed=1))

    assert all(parameter.holds(parameter.suggest(study.ask(), "x")) for _ in range(20))


def test_it_comes_back_from_the_store(parameter):
    space = Space({"x": parameter})

    stored = json.loads(json.dumps(space.definition()))

    assert repr(Space.from_definition(stored)) == repr(space)


def test_the_end_values_of_an_integer_are_as_likely_as_the_others():
    parameter = read({"low": 1, "high": 4, "default": 1})

    values = [parameter.value_at((step + 0.5) / 8) for step in range(8)]

    assert values == [1, 1, 2, 2, 3, 3, 4, 4]


def test_a_log_scale_has_the_geometric_mean_in_its_middle():
    parameter = read({"low": 0.01, "high": 100.0, "log": True, "default": 1.0})

    assert [parameter.value_at(position) for position in (0.25, 0.5)] == [0.1, 1.0]
