"""A command's line, and its score."""

import math

import pytest

from instances import InputError
from instances.files.tables import Table
from tuner.execution.targets.command import CommandTarget
from tuner.execution.targets.command_job import last_number
from tuner.space.numeric import Integer
from tuner.space.space import Space


def target_of(folder, *arguments):
    return CommandTarget.read(Table({"command": ["echo", *arguments]}, "target"), folder)


@pytest.mark.parametrize(
    ("text", "score"),
    [
        ("a 1\nbest=-2.5e3.\ndone on x86\n", -2500),
        ("took 3.5s", 3.5),
        ("\x1b[1m7\x1b[0m", 7),
        ("info: v1.2.3", None),
        ("1 -inf", -math.inf),
    ],
)
def test_the_score_is_the_last_number_that_it_prints(text, score):
    assert last_number(text) == score


def test_placeholders_are_filled_and_an_inactive_parameter_is_left_out(tmp_path):
    target = target_of(tmp_path, "{instance}", "--fast={fast}", "--heat={heat}", "{{{seed}}}")

    arguments = target.arguments({"fast": True}, "a b", seed=4)

    assert arguments == ("echo", "a b", "--fast=true", "{4}")


@pytest.mark.parametrize(
    ("argument", "name", "message"),
    [
        ("{dept}", "depth", "unknown placeholder 'dept'; did you mean 'depth'"),
        ("{seed}", "depth", "never uses the parameter {depth}"),
        ("{seed}", "seed", "space, seed: is a name that the command's own placeholder has"),
    ],
)
def test_a_space_that_does_not_fit_the_line_is_refused(tmp_path, argument, name, message):
    space = Space({name: Integer(1, low=1, high=2)})

    with pytest.raises(InputError, match=message):
        target_of(tmp_path, argument).check_space(space, "study")
