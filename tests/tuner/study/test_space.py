"""Spaces as study files write them, and the configurations that the search draws from them."""

import json
import tomllib

import numpy as np
import pytest

from instances import InputError
from instances.files.tables import Table
from tuner.search.samplers.asking import Asker, Exchange
from tuner.search.samplers.choice import named_sampler
from tuner.search.samplers.proposals import initial_design
from tuner.space.space import Space
from tuner.study.space import read_space, read_starts

STUDY = """
forbid = ["swap + split > 1"]

[space]
heat = { low = 0.1, high = 10.0, when = "accept == 'anneal' and depth > 2" }
elite = { low = 1, high = "size // 2", default = 2 }
cool = { low = "heat / 10", high = "heat" }
accept = { choices = ["descend", "anneal"], default = "descend" }
depth = { low = 1, high = 5, default = 3 }
effort = { levels = ["low", "mid", "high"], default = "mid" }
tenure = { low = 0, high = 100, step = 5, default = 20 }
size = { low = 1, high = 40, default = 10 }
swap = { low = 0.0, high = 1.0, step = 0.1, default = 0.3 }
split = { low = 0.0, high = 1.0, digits = 2, default = 0.5 }
"""


def read(text):
    table = Table(tomllib.loads(text), "study.toml")
    space = read_space(table, {})
    return space, read_starts(table, space)


def assert_is_sound(params):
    assert params["swap"] + params["split"] <= 1 + 1e-12
    assert params["swap"] in [tenths / 10 for tenths in range(11)]
    assert params["split"] == round(params["split"], 2)
    assert params["tenure"] in range(0, 101, 5)
    assert params["elite"] in range(1, params["size"] // 2 + 1)

    is_annealing = params["accept"] == "anneal" and params["depth"] > 2
    assert ("heat" in params) == ("cool" in params) == is_annealing
    if is_annealing:
        assert params["heat"] / 10 - 1e-12 <= params["cool"] <= params["heat"]


def test_proposals_obey_conditions_steps_bounds_and_rules():
    space, _ = read(STUDY)

    drawn = initial_design(space, 1000, np.random.default_rng(1))
    asker = Asker(space, named_sampler("tpe", seed=1))
    suggested = asker.ask([], [Exchange(told=[], known=0, wanted=40)])

    assert (len(drawn), len(suggested)) == (1000, 40)
    for params in [space.default, *drawn, *suggested]:
        assert_is_sound(params)

    for params in drawn:
        assert space.configuration_at(space.position(params)) == params

    assert {params["elite"] for params in drawn} >= set(range(1, 19))


def test_it_comes_back_from_the_store():
    space, _ = read(STUDY)

    assert Space.from_definition(json.loads(json.dumps(space.definition()))) == space


def test_a_start_takes_the_defaults_that_it_leaves_out_and_counts_once():
    starts = "[[start]]\nsplit = 0\n[[start]]\nsplit = 0.0\n[[start]]\ndepth = 3"

    space, (start,) = read(STUDY + starts)

    assert json.dumps(start) == json.dumps(space.default | {"split": 0.0})


def test_points_on_a_real_range_get_a_warning():
    with pytest.warns(UserWarning, match='exactly these points.*"0.6 <= split <= 0.9"'):
        read(STUDY + "[[forbidden]]\nsplit = [0.6, 0.9]")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("depth > 2", "dept > 2", "space, heat, when: .*did you mean 'depth'"),
        ("depth > 2", "cool > 2", "go round in a circle"),
        ("> 1", "> 0.5", "default configuration .* is forbidden"),
        ("+ split", "+ accept", "forbid: .*accept is not a number"),
        (", default = 3", "", "space, depth: the key 'default' is missing"),
        ("default = 20", "default = 21", "in steps of 5"),
        ("step = 5", "step = 7", "whole number of steps"),
        ("step = 5", "step = 0", "step must be above 0"),
        ('2", default = 2', '2", default = 9', "elite: the default is outside the bounds"),
        ('"size // 2"', '"40"', "names no parameter"),
        ('"low", "mid"', '"mid", "mid"', "a level is listed twice"),
        ("levels", "level", "did you mean 'levels'"),
        ("[space]", "[[start]]\nheat = 1.0\n[space]", "start 1: sets heat, which is inactive"),
        ("[space]", "[[start]]\nswap = 0.9\n[space]", "start 1: the configuration .* is forbidden"),
        ("[space]", "[[start]]\nelite = 9\n[space]", "start 1: elite = 9 is outside the bounds"),
    ],
)
def test_a_fault_is_named_with_its_place(old, new, message):
    assert old in STUDY

    with pytest.raises(InputError, match=message):
        read(STUDY.replace(old, new, 1))
