"""The steps in docs/architecture.md: a new class and one line in a list, and nothing else."""

import json
import math
from dataclasses import dataclass
from typing import ClassVar

import pytest

import tuner
from cmsa.methods import METHODS
from tests.cmsa.greedy import Greedy
from tuner.api.targets import TARGET_KINDS
from tuner.execution.jobs import FINISHED
from tuner.execution.targets.black_box import BlackBoxTarget, read_shared_fields
from tuner.space.types import PARAMETER_TYPES
from tuner.study.stored_target import target_definition

GREEDY_STUDY = """
runs = 24
target = { method = "greedy", work = 0.002 }
space = { noise = { low = 0.0, high = 10.0, default = 10.0 } }
class = [{ name = "c", ratio = 0.3, train = ["c80-60-9:1..3"], test = ["c80-60-9:4..11"] }]
"""
DISTANCE_STUDY = """
runs = 24
target = { distance_from = 16, direction = "minimize" }
space = { x = { powers_of_two = 6, default = 1 } }
class = [{ name = "c", train = ["i:1..3"], test = ["i:4..9"] }]
"""


@dataclass(frozen=True)
class DistanceJob:
    score: float
    allowance: float
    process_key: str = "distances"

    def environment(self):
        return {}

    def run(self, channel):
        channel.start()
        return FINISHED, self.score


@dataclass(frozen=True)
class DistanceTarget(BlackBoxTarget):
    goal: float

    key: ClassVar[str] = "distance_from"
    name: ClassVar[str] = "distance"

    @classmethod
    def read(cls, table, folder):
        return cls(table.get(cls.key, float), **read_shared_fields(table, folder))

    def definition(self):
        return target_definition(self, name=self.name, goal=self.goal)

    def job(self, source, params, seed, context):
        return DistanceJob(1 + abs(params["x"] - self.goal), self.allowance)


@dataclass(frozen=True)
class PowerOfTwo:
    default: int
    count: int

    keys: ClassVar = ("powers_of_two",)
    is_ordered: ClassVar = True
    scale: ClassVar = "log"

    @classmethod
    def claims(cls, content):
        return "powers_of_two" in content

    @classmethod
    def read(cls, table, default):
        return cls(default, table.get("powers_of_two", int, least=1))

    @property
    def extremes(self):
        return self.grid(self.count)

    def definition(self):
        return {"powers_of_two": self.count}

    def describe(self):
        return f"the first {self.count} powers of two"

    def holds(self, value):
        return type(value) is int and value in self.extremes

    def normalised(self, value):
        return value

    def position(self, value):
        return (math.log2(value) + 0.5) / self.count

    def value_at(self, position):
        return 2 ** min(int(position * self.count), self.count - 1)

    def encode(self, values):
        return [[self.position(value) for value in values]]

    def grid(self, size):
        return [2**exponent for exponent in range(self.count)]

    def suggest(self, trial, name):
        return trial.suggest_categorical(name, self.extremes)


@pytest.fixture
def one_more_line():
    """Put an entry at the top of a list, until the test ends."""
    changed = []

    def add(entries, entry):
        entries.insert(0, entry)
        changed.append(entries)

    yield add

    for entries in changed:
        del entries[0]


def test_a_new_method_is_listed_solves_and_is_tuned(one_more_line, printed, tmp_path):
    one_more_line(METHODS, Greedy())
    (tmp_path / "study.toml").write_text(GREEDY_STUDY)

    # Taking the heaviest customer first gives 6, where the optimum is 9.
    trap = tuner.Instance.from_lists([4, 2, 2], [6, 5, 4], [[0], [1], [2]])
    result = tuner.solve(trap, budget=4, method="greedy", iterations=1)
    winner = tuner.tune(tmp_path / "study.toml", tmp_path / "out", jobs=1).classes["c"]

    assert "how far each weight is shaken" in printed("methods").out
    assert (result.method, result.params, result.value) == ("greedy", {"noise": 0.0}, 6)
    assert (winner.params["noise"] < 5, winner.test.verdict) == (True, "better")


def test_a_new_target_and_parameter_type_are_tuned_reported_and_resumed(one_more_line, tmp_path):
    one_more_line(TARGET_KINDS, DistanceTarget)
    one_more_line(PARAMETER_TYPES, PowerOfTwo)
    study = tmp_path / "study.toml"
    study.write_text(DISTANCE_STUDY)

    result = tuner.tune(study, tmp_path / "out", jobs=1)
    best = json.loads((result.folder / "best.json").read_text())

    assert (best["method"], best["classes"]["c"]["params"]) == ("distance", {"x": 16})
    assert "Use x=16" in tuner.report(result.folder).read_text()
    assert tuner.tune(study, result.folder) == result

    study.write_text(DISTANCE_STUDY.replace("from = 16", "from = 8"))
    with pytest.raises(tuner.InputError, match=r"target\.goal changed from 16 to 8"):
        tuner.tune(study, result.folder)
