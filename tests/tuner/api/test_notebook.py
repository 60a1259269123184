"""A study as a dict, with a function of `__main__` as its target, and its result."""

import contextlib
import os
import shutil
import subprocess
import sys
import threading
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tuner
from tests.conftest import ROOT
from tests.studies import documented_example
from tuner import InputError
from tuner.api.tune import read_study

EXAMPLE = documented_example("api.md", "From a notebook")
DEFINITIONS = EXAMPLE.partition("result = ")[0]
RELEASED = ROOT / "tests/promises/released"

# It stops before the test, whose runs are left for the next interpreter.
BEGIN = """
def stop(progress):
    if progress.done >= 10:
        raise SystemExit

tuner.tune(study, "results/descent", jobs=1, on_progress=stop)
"""


def executed(code):
    names = {"__name__": "__main__"}
    exec(code, names)
    return names


@pytest.fixture(scope="module")
def notebook(tmp_path_factory):
    """The docs' example, which takes up a study that another interpreter began."""
    folder = tmp_path_factory.mktemp("notebook")
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    program = f"\n\n{DEFINITIONS}{BEGIN}"
    subprocess.run([sys.executable, "-c", program], cwd=folder, env=environment, check=True)

    with contextlib.chdir(folder), pytest.MonkeyPatch.context() as patch:
        with pytest.raises(InputError, match=r"the study is unfinished, after 1\d runs"):
            tuner.load_result("results/descent")

        patch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)
        return folder, executed(EXAMPLE)


@pytest.fixture
def result(notebook, monkeypatch):
    folder, names = notebook
    monkeypatch.chdir(folder)
    return names["result"]


def test_the_example_resumes_and_finds_a_better_rate(result):
    winner = result.classes["all"]

    assert winner.params["rate"] > 0.01
    assert (winner.test.verdict, winner.test.wins) == ("better", 8)
    assert tuner.load_result(result.folder) == result


def test_the_runs_are_those_of_the_file_and_of_the_function(result, notebook):
    written = pd.read_csv(result.folder / "runs.csv", dtype={"instance": str}).dropna(axis=1)
    last = result.runs.iloc[-1]
    loss = notebook[1]["loss"]

    assert set(result.runs) == {*written, "output"}
    pd.testing.assert_frame_equal(result.runs[written.columns], written)
    assert last.score == pytest.approx(
        loss({"rate": last.param_rate}, int(last.instance), last.seed)
    )


@pytest.mark.whole
def test_the_plots_are_figures_that_a_notebook_shows(result):
    (effect,) = (figure := result.plot_effects("all")).axes
    test, _ = result.plot_evidence().axes

    assert effect.get_title() == "rate: 100 %"
    assert [bar.get_width() > 0 for bar in test.patches] == [True] * 8
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize("change", [("range(10)", "range(11)"), ("rng(1)", "rng(2)")])
def test_a_changed_function_or_its_data_is_another_study(result, change):
    study = executed(DEFINITIONS.replace(*change))["study"]

    with pytest.raises(InputError, match=r"the content of target\.function changed"):
        tuner.tune(study, result.folder)


def test_a_released_folder_loads_and_another_kind_is_refused(tmp_path):
    tuned = tuner.load_result(shutil.copytree(RELEASED / "tune-method", tmp_path / "tuned"))

    assert len(tuned.runs) == 20
    assert set(tuned.runs) >= {"ratio", "feature_n", "iterations"}
    with pytest.raises(InputError, match="holds a study of `measure`"):
        tuner.load_result(shutil.copytree(RELEASED / "measure", tmp_path / "measured"))


def study_with(**changes):
    return {
        "runs": 20,
        "target": {"python": lambda params, instance, seed: 0},
        "space": {"x": {"low": 0, "high": 9, "default": 1}},
        "class": {"name": "all", "train": [1], "test": [2]},
    } | changes


def test_python_values_are_read_as_a_file_would_have_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("1").write_text("a file that a number does not name")
    Path("a.txt").write_text("a")
    space = {
        "x": {"low": np.float32(0.1), "high": np.float64(2), "default": 1, "log": np.True_},
        "y": {"choices": np.array(["a", "b"]), "default": "a"},
    }
    cls = {"name": "all", "train": np.arange(2), "test": (Path("a.txt"), "b:1..2")}

    study = read_study(study_with(runs=np.int64(20), space=space, **{"class": (cls,)}))

    assert study.space.parameters["x"].definition() == {"low": 0.1, "high": 2.0, "log": True}
    assert study.space.parameters["y"].choices == ["a", "b"]
    assert [source.location for source in study.classes[0].train] == ["0", "1"]
    assert study.classes[0].test[0].location == str(tmp_path / "a.txt")
    assert cls["test"] == (Path("a.txt"), "b:1..2")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"seed": None}, "study, seed: cannot be None"),
        ({"space": {1: {}}}, "study, space: the key 1 must be text"),
        ({"space": {"x": {"choices": {1, 2}}}}, "study, space, x, choices: a set has no order"),
        ({"class": {"name": "a", "train": 8}}, r"for 8 instances, give range\(8\)"),
        ({"class": {"name": "a", "train": [np.ones(2)]}}, "let the function look it up"),
        ({"target": {"python": lambda trial: 0}}, r"but <lambda> takes \(trial\)"),
        ({"target": {"python": "__main__:cost"}}, "give the function itself"),
        ({"target": {"python": lambda *_, lock=threading.Lock(): 0}}, "cannot be sent"),  # noqa: B008
    ],
)
def test_a_bad_dict_is_refused_with_advice(changes, message):
    with pytest.raises(InputError, match=message):
        read_study(study_with(**changes))


def test_the_version_is_the_installed_one():
    assert tuner.__version__ == version("cmsa-tuner")
