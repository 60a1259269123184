"""A study's `sampler`, `aggregate` and `hours`."""

import json
from dataclasses import replace

import optuna
import pytest

import tuner
from tests.studies import FUNCTION_MODULE, FUNCTION_STUDY, edit, written
from tuner import InputError
from tuner.execution.store import Store
from tuner.search import hours


@pytest.fixture
def study_with(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "target.py").write_text(FUNCTION_MODULE)
    return lambda keys: written(tmp_path, FUNCTION_STUDY, ("runs = 50", keys))


def test_a_sampler_object_gives_the_candidates_and_belongs_to_the_study(study_with):
    study = study_with("runs = 24")
    grid = optuna.samplers.GridSampler({"x": [0.25, 0.5]})

    result = tuner.tune(study, sampler=grid, jobs=1)

    assert set(result.runs.param_x) == {1.0, 0.25, 0.5}
    assert [winner.params for winner in result.classes.values()] == [{"x": 0.25}]
    with pytest.raises(InputError, match=r"another study.*sampler"):
        tuner.tune(study, sampler="tpe")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('runs = 50\nsampler = "tpee"', "unknown sampler 'tpee'"),
        ("runs = 50\nsampler = 3", "`sampler` must be one of auto, tpe"),
        ('runs = 50\naggregate = "median"', "unknown aggregate 'median'"),
        ("hours = 0", "hours must be above 0"),
        ("hours = nan", "hours"),
        ("", "give it, or 'hours', or both"),
    ],
)
def test_a_bad_key_is_refused(study_with, refused, keys, cause):
    assert cause in refused("tune", study_with(keys))


def test_the_plain_mean_follows_the_large_instances(tmp_path):
    def cost(params, instance, seed):
        if int(instance) % 4 == 0:
            return 1000 * (1 + (params["x"] - 0.8) ** 2)

        return 1 + (params["x"] - 0.2) ** 2

    study = {
        "runs": 80,
        "target": {"python": cost, "direction": "minimize"},
        "space": {"x": {"low": 0.0, "high": 1.0, "default": 0.5}},
        "class": [{"name": "all", "train": list(range(8)), "test": list(range(8, 16))}],
    }

    relative = tuner.tune(study, tmp_path / "relative", jobs=1).classes["all"]
    mean = tuner.tune(study | {"aggregate": "mean"}, tmp_path / "mean", jobs=1).classes["all"]

    assert relative.params["x"] < 0.5
    assert mean.params["x"] == pytest.approx(0.8, abs=0.1)
    assert mean.test.gain == pytest.approx(1 - mean.test.tuned / mean.test.default)
    assert (mean.test.wins, mean.test.losses, mean.recommended) == (2, 6, "tuned")
    assert tuner.load_result(tmp_path / "mean").classes["all"] == mean

    best = json.loads((tmp_path / "mean" / "best.json").read_text())
    assert best["classes"]["all"]["test"]["aggregate"] == "mean"


def test_beside_hours_the_runs_may_be_raised_and_are_never_passed(study_with):
    def training_runs(keys):
        runs = tuner.tune(study_with(keys), jobs=1, sampler=tuner.SurrogateSampler()).runs
        return (runs.phase == "train").sum()

    assert 20 < training_runs("runs = 24") <= 24
    assert 30 < (raised := training_runs("runs = 36\nhours = 1")) <= 36

    for keys, cause in [("runs = 30\nhours = 2", "runs was 36"), ("hours = 0.5", "hours was 1")]:
        with pytest.raises(InputError, match=f"{cause}, and may be raised but not lowered"):
            tuner.tune(study_with(keys))

    assert training_runs("runs = 36\nhours = 2") == raised


def test_hours_end_the_search_and_may_be_raised(study_with, monkeypatch):
    """On a clock by which every run takes a minute."""
    stored = []
    add = Store.add

    def add_as_minutes(store, rows):
        stored.extend(rows)
        add(store, [replace(row, seconds=60.0) for row in rows])

    monkeypatch.setattr(Store, "add", add_as_minutes)
    monkeypatch.setattr(hours, "monotonic", lambda: 60 * len(stored))

    study = study_with("hours = 2")
    tuner.tune(study, jobs=1)
    first = len(stored)

    tuner.tune(study, jobs=1)
    again = len(stored)

    edit(study, "hours = 2", "hours = 4")
    tuner.tune(study, jobs=1)

    assert 110 <= first == again <= 120
    assert 225 <= len(stored) <= 240
