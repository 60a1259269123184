"""What every kind of target must do."""

import json
import pickle
import sys
from dataclasses import replace

import pytest

from instances import InputError
from instances.files.tables import Table
from tuner.api.targets import TARGET_KINDS
from tuner.space.numeric import Integer
from tuner.space.space import Space
from tuner.study.stored_target import StoredTarget
from tuner.study.target import RunContext, read_target

SOLVER = """
import sys

def score(params, instance, seed):
    return 100 * params["n_a"] + 10 * params["age_max"] + seed

if __name__ == "__main__":
    n_a, age_max, seed = map(int, sys.argv[1:])
    print("score:", score({"n_a": n_a, "age_max": age_max}, "", seed))
"""
TABLES = {
    "method": {"method": "cmsa", "work": 0.01, "params": {"age_max": 3, "solver": "flow"}},
    "python": {"python": "solver:score", "direction": "Minimise", "params": {"age_max": 3}},
    "command": {
        "command": [sys.executable, "solver.py", "{n_a}", "{age_max}", "{seed}"],
        "timeout": 60,
        "direction": "maximize",
        "params": {"age_max": 3},
    },
}
SPACE = Space({"n_a": Integer(5, low=1, high=9)})
CONTEXT = RunContext(is_cancelled=lambda: False, visit="contract")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("target")
    (folder / "solver.py").write_text(SOLVER)
    return folder


@pytest.fixture(params=TARGET_KINDS, ids=lambda kind: kind.key)
def content(request):
    return TABLES[request.param.key]


@pytest.fixture
def target(content, folder):
    return read_target(Table(content, "target"), folder, TARGET_KINDS)


@pytest.fixture
def source(target, folder):
    (found,) = target.find_sources(["b300-220-220:7"], folder)
    return replace(found, options={"ratio": 0.3, "budget": None})


def test_it_accepts_a_sound_study(target, source):
    assert target.fitted_to(SPACE, "study").definition() == target.definition()
    target.check_options("study", [source])

    assert target.warnings_for(SPACE) == []


def test_it_refuses_the_keys_of_other_kinds(content, target, folder):
    foreign = {key for kind in TARGET_KINDS for key in kind.own_keys} - set(target.own_keys)

    for key in foreign:
        with pytest.raises(InputError, match=f"{key} does not apply to a {target.key} target"):
            read_target(Table(content | {key: 1}, "target"), folder, TARGET_KINDS)


def test_its_stored_definition_describes_it_and_names_no_folder(target, folder):
    text = json.dumps(target.definition())

    stored = StoredTarget.from_definition(json.loads(text))

    assert stored == StoredTarget(target.name, target.direction, target.params, target.limit)
    assert str(folder) not in text


def test_a_range_of_seeds_gives_distinct_instances(target, folder):
    sources = target.find_sources(["c30-14-4:1..3"], folder)

    assert [source.name for source in sources] == ["c30-14-4:1", "c30-14-4:2", "c30-14-4:3"]
    assert len({source.digest for source in sources}) == 3


def test_a_glob_that_matches_nothing_is_refused(target, folder):
    with pytest.raises(InputError, match="matches no file"):
        target.find_sources(["*.missing"], folder)


def test_a_run_takes_the_fixed_and_the_given_parameters(target, source):
    outcome = target.run(source, {"n_a": 2}, 1, CONTEXT)

    assert outcome.params.items() >= {"n_a": 2, "age_max": 3}.items()
    assert outcome.score > 0
    assert outcome.status != "failed"
    assert outcome.options["ratio"] == 0.3
    assert outcome.features == target.features(source)


def test_a_copy_for_a_worker_scores_alike_and_the_seed_matters(target, source):
    copy = pickle.loads(pickle.dumps(target))

    score = target.run(source, {"n_a": 2}, 1, CONTEXT).score

    assert copy.run(source, {"n_a": 2}, 1, CONTEXT).score == score
    assert copy.run(source, {"n_a": 2}, 2, CONTEXT).score != score


def test_a_cancelled_run_says_so_and_has_no_score(target, source):
    cancelled = replace(CONTEXT, is_cancelled=lambda: True)

    outcome = target.run(source, {"n_a": 2}, 1, cancelled)

    assert (outcome.stop, outcome.score) == ("interrupted", None)
