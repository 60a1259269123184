"""Measuring users' own solvers, and training on that."""

import json
import shutil

import pandas as pd
import pytest

import tuner
from tests.conftest import ROOT
from tests.studies import edit, written

COMMANDS = """
[target]
direction = "maximize"
[[method]]
label = "fixed"
command = ["echo", "{value}"]
params = { value = 3 }
[[method]]
label = "tuned"
command = ["echo", "{value}"]
params = "best.json"
class = "second"
[[class]]
name = "all"
instances = ["i:1..2"]
"""
WINNERS = {"first": {"params": {"value": 1}}, "second": {"params": {"value": 5}}}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tuner.api.train.OUTER_FOLDS", 3)

    shutil.copytree(ROOT / "examples/sorting", "examples/sorting")
    best = {"format": 1, "method": "echo", "classes": WINNERS}
    (tmp_path / "best.json").write_text(json.dumps(best))


def test_tune_measure_train_and_select_need_no_nrp():
    gap = tuner.tune("examples/sorting/tune.toml").classes["all"].params["first_gap"]

    folder = tuner.measure("examples/sorting/measure.toml")
    runs = pd.read_csv(folder / "runs.csv").set_index(["instance", "label"]).sort_index()
    selector = tuner.train(folder / "runs.csv")

    assert runs.score["100-0", "insertion"].tolist() == [0.99, 0.99]  # one for each neighbour
    assert runs.param_first_gap["100-0", "tuned-shell"].tolist() == [gap, gap]
    assert selector.choose({"size": 300, "swaps": 0}).method == "insertion"
    assert selector.choose({"size": 300, "swaps": 16}).method == "tuned-shell"


def test_commands_take_given_and_tuned_parameters(tmp_path):
    folder = tuner.measure(written(tmp_path, COMMANDS))

    runs = pd.read_csv(folder / "runs.csv")
    assert runs.groupby("label").score.mean().to_dict() == {"fixed": 3, "tuned": 5}
    assert "| fixed | 0 | 3 | 2 | 2 | 0 |" in (folder / "report.md").read_text()

    features = pd.DataFrame({"instance": ["i:1", "i:2"], "x": [1, 2]})
    assert tuner.train(folder / "runs.csv", features=features).assessment.best_single == "tuned"

    with pytest.raises(tuner.InputError, match="its score is maximised"):
        tuner.train(folder / "runs.csv", features=features, minimize=True)


def test_a_broken_method_is_named_and_may_be_replaced(tmp_path, printed):
    broken = ('["echo", "{value}"]\nparams = "best', '["false", "{value}"]\nparams = "best')
    with pytest.warns(UserWarning, match="2 of the 2 runs of tuned failed"):
        tuner.measure(written(tmp_path, COMMANDS, broken), jobs=1)

    preview = printed("measure", written(tmp_path, COMMANDS), "--replace=tuned,fixed", "--dry-run")
    assert "would discard the 2 runs of tuned" in preview.err
    assert "fixed is as it was, and keeps its 2 runs" in preview.err

    folder = tuner.measure(written(tmp_path, COMMANDS), replace=["tuned"])

    assert sorted(pd.read_csv(folder / "runs.csv").score) == [3, 3, 5, 5]


def test_a_winner_on_its_own_training_instances_draws_a_warning(tmp_path, printed):
    best = {
        "format": 1,
        "method": "sorting:shell",
        "classes": {"all": {"params": {"first_gap": 9}}},
    }
    (tmp_path / "best.json").write_text(json.dumps(best))

    study = tmp_path / "examples/sorting/measure.toml"
    edit(study, "results/shell/best.json", "best.json")
    edit(study, '"50-0"', '"150-20"')
    edit(study, 'features = "features.csv"', "")

    assert "tuned-shell was tuned on 150-20" in printed("measure", study, "--dry-run").err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('class = "second"', "", "has several classes; name one with the key 'class'"),
        ('class = "second"', 'class = "secnd"', "did you mean 'second'?"),
        ('label = "tuned"', 'label = "fixed"', "two methods have the label 'fixed'"),
        ('label = "tuned"', 'direction = "minimize"', "so they cannot be compared"),
        ('label = "tuned"', 'method = "guided"', "our methods cannot be measured beside"),
        ("{ value = 3 }", "{ valeu = 3 }", "unknown placeholder 'value'"),
        ("[target]", 'features = "examples/sorting/features.csv"\n[target]', "'i:1' has no row"),
    ],
)
def test_bad_files_are_refused(refused, tmp_path, old, new, message):
    assert message in refused("measure", written(tmp_path, COMMANDS, (old, new)))
