"""The command line names flags where the library names arguments, and shows the log."""

import logging
import re

import pytest

import tuner
from instances.files.errors import Argument
from tests.conftest import ROOT
from tuner.cli.flags import with_flags
from tuner.cli.parser import build_parser

SOURCES = [
    file for package in ("instances", "cmsa", "tuner") for file in (ROOT / package).rglob("*.py")
]
SOLVE = ("solve", "c30-14-4", "--ratio=0.3", "--params=tuned", "--iterations=1", "--json")
COMMANDS = ("tune", "solve", "select", "replicate", "train", "front", "verify")


def test_one_fault_is_worded_for_each_interface(refused):
    with pytest.raises(tuner.InputError) as caught:
        tuner.solve("a9-9-1", ratio=0.3, class_name="a")

    line = refused("solve", "a9-9-1", "--ratio=0.3", "--class=a")

    wording = "{} picks a class from tuned parameters, so it needs {}"
    assert str(caught.value) == wording.format("`class_name`", "`tuned`")
    assert line.strip().endswith(wording.format("--class", "--params"))


def test_every_argument_that_a_message_names_has_a_flag(capsys):
    for command in COMMANDS:
        with pytest.raises(SystemExit):
            build_parser().parse_args([command, "--help"])
    flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out))

    # The public loop, the objective and the sampler have no command.
    in_python_only = {
        ROOT / "cmsa/loop.py",
        ROOT / "tuner/search/objective.py",
        ROOT / "tuner/search/samplers/surrogate_sampler.py",
    }
    texts = [file.read_text() for file in SOURCES if file not in in_python_only]
    names = set(re.findall(r'Argument\("(\w+)"', "".join(texts)))
    named_flags = {with_flags(tuner.InputError(Argument(name))) for name in names}

    assert len(names) > 10
    assert named_flags - flags == set()


@pytest.mark.parametrize("arguments", [(*SOLVE, "--verbose"), ("--verbose", *SOLVE)])
def test_verbose_shows_decisions_on_standard_error(printed, arguments):
    verbose = printed(*arguments)
    quiet = printed(*SOLVE)

    assert "the nearest tuned class is" in verbose.err
    assert "the nearest tuned class is" not in verbose.out + quiet.err


def test_the_library_logs_and_never_prints(caplog, capsys):
    with caplog.at_level(logging.DEBUG, logger="tuner"):
        tuner.solve("c30-14-4", ratio=0.3, method="exact", time=9)

    assert "running exact (solver=scip) for 9 s" in caplog.messages
    assert capsys.readouterr() == ("", "")
