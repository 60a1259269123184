"""study.db, as Optuna reads it."""

import shutil

import optuna
import pytest

from tests.tuner.search.planted import planted_record, random_candidates
from tuner import InputError, tune
from tuner.search.analysis.class_analysis import ClassAnalysis
from tuner.search.study_db import write_study_db
from tuner.space.categorical import Categorical
from tuner.space.numeric import Real
from tuner.space.space import Space

SPACE = Space(
    {
        "x": Real(0.9, low=0.0, high=1.0),
        "idle": Real(0.5, low=0.0, high=1.0),
        "kind": Categorical("a", ["a", "b", "c"]),
    }
)


def by_x(params):
    return 10 - 4 * (params["x"] - 0.3) ** 2 + 0.1 * (params["kind"] == "b")


def by_kind(params):
    return 10 - 0.3 * params["x"] + (params["kind"] == "b")


def load(folder):
    return optuna.load_study(study_name="planted", storage=f"sqlite:///{folder}/study.db")


def written(folder, record):
    write_study_db(folder, [ClassAnalysis(record)])
    return load(folder)


@pytest.mark.parametrize(("score", "planted"), [(by_x, "x"), (by_kind, "kind")])
def test_optuna_finds_the_winner_and_the_planted_parameter(tmp_path, score, planted):
    # As in a search, the best candidates crowd together in the parameter that does nothing.
    candidates = random_candidates(SPACE, 36)
    ranking = sorted(range(36), key=lambda candidate: -score(candidates[candidate]))
    for candidate in ranking[:5]:
        candidates[candidate]["idle"] = 0.02

    winner = ranking[1]
    study = written(tmp_path, planted_record(SPACE, candidates, score, winner=winner))

    assert len(study.trials) == 36
    assert study.best_params == candidates[winner]

    importances = optuna.importance.get_param_importances(study)
    assert max(importances, key=importances.get) == planted
    assert study.user_attrs["report_importances"][planted] > 0.8


@pytest.mark.whole
def test_a_whole_study_leaves_its_winner_and_the_planted_parameter(tmp_path):
    def cost(params, instance, seed):
        return instance * (1 + 4 * (params["x"] - 0.3) ** 2 + 0.1 * params["slight"])

    unit = {"low": 0.0, "high": 1.0, "default": 0.9}
    study = {
        "runs": 60,
        "target": {"python": cost, "direction": "minimize"},
        "space": {"idle": unit, "slight": unit, "x": unit},
        "class": [{"name": "planted", "train": range(1, 4), "test": range(4, 10)}],
    }

    winner = tune(study, tmp_path, jobs=1).classes["planted"]

    importances = optuna.importance.get_param_importances(load(tmp_path))
    assert load(tmp_path).best_params == winner.params
    assert winner.params["x"] == pytest.approx(0.3, abs=0.05)
    assert max(importances, key=importances.get) == "x"


@pytest.mark.parametrize(
    ("state", "best", "role", "score"),
    [
        ({"winner": 0}, 0, "winner", by_x),
        ({"winner": 2}, 2, "winner", lambda _: 1.0),
        ({"incumbent": 3}, 3, "incumbent", lambda _: None),
    ],
)
def test_the_best_trial_is_the_races_whatever_the_model_says(tmp_path, state, best, role, score):
    study = written(tmp_path, planted_record(SPACE, random_candidates(SPACE, 5), score, **state))

    assert study.best_trial.number == best
    assert study.best_trial.user_attrs["role"] == role


def test_a_trial_keeps_what_was_measured(tmp_path):
    candidates = [SPACE.active({"x": x}) for x in (0.4, 0.5, 0.2, 0.0)]
    runs = [(0, 0), (1, 0), (1, 1), (2, 1), (3, 1)]
    record = planted_record(SPACE, candidates, lambda each: each["x"] or None, runs=runs, winner=1)

    study = written(tmp_path, record)

    keys = ("runs", "failures", "mean_score", "gain")
    measured = [[trial.user_attrs[key] for key in keys] for trial in study.trials]
    assert measured == [
        [1, 0, 0.4, 0],
        [2, 0, 0.5, pytest.approx(0.2)],
        [1, 0, 0.2, None],
        [1, 1, None, None],
    ]
    assert study.trials[0].value == 0
    assert study.metric_names == ["estimated quality over the default"]


def test_a_bounded_study_keeps_its_winner_and_default_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("tuner.search.study_db._MAX_TRIALS", 12)
    candidates = random_candidates(SPACE, 40)
    winner = max(range(40), key=lambda candidate: by_x(candidates[candidate]))

    study = written(tmp_path, planted_record(SPACE, candidates, by_x, winner=winner))

    assert len(study.trials) == 12
    assert study.trials[0].params == SPACE.default
    assert study.best_trial.user_attrs["candidate"] == winner
    assert study.user_attrs["candidates_left_out"] == 28


def test_a_class_that_has_not_begun_is_written_in_a_folder_of_any_name(tmp_path):
    folder = tmp_path / "50%25 sure?"
    folder.mkdir()

    write_study_db(folder, [ClassAnalysis(planted_record(SPACE, [SPACE.default], by_x, runs=[]))])

    assert [path.name for path in folder.iterdir()] == ["study.db"]
    shutil.copy(folder / "study.db", tmp_path)
    assert load(tmp_path).trials == []


def test_a_folder_that_cannot_be_written_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot be written: unable to open"):
        write_study_db(tmp_path / "missing", [])
