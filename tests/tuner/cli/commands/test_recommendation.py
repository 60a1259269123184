"""A winner that fails its test is not offered: not in the terminal, the files, nor by --params."""

import json
import shutil

import pandas as pd
import pytest

from tests.conftest import ROOT
from tuner import measure, report
from tuner.execution.folders import open_for_writing, resumed_definition

STUDY = """
runs = 30
[target]
command = ["sh", "solver.sh", "{x}", "{instance}"]
direction = "minimize"
[space]
x = { choices = [0, 1], default = 0 }
[[class]]
name = "all"
train = ["case:1..4"]
test = ["case:11..22"]
"""

# x = 1 wins in training, and then loses by a fifth on nine of the twelve test instances.
OVERFITTED = """
n=${2#*:}
if [ $1 = 0 ]; then echo 100; elif [ $n -lt 14 ]; then echo 70; else echo 120; fi
"""

DEFAULT_FAILS = """
n=${2#*:}
if [ $1 = 1 ]; then echo 150; elif [ $((n % 2)) = 0 ]; then exit 1; else echo 100; fi
"""

DEFAULT_ALWAYS_FAILS = """
if [ $1 = 1 ] || [ $2 = case:1 ]; then echo 150; else exit 1; fi
"""


@pytest.fixture
def tuned(tmp_path, printed):
    """What a study of a script prints, its class in best.json, and its report."""

    def run(script):
        (tmp_path / "solver.sh").write_text(script)
        (tmp_path / "study.toml").write_text(STUDY)

        terminal = printed("tune", tmp_path / "study.toml", "--out", tmp_path / "out").out
        best = json.loads((tmp_path / "out/best.json").read_text())
        return terminal, best["classes"]["all"], (tmp_path / "out/report.html").read_text()

    return run


def test_the_default_is_offered_where_the_winner_is_behind(tuned):
    terminal, best, page = tuned(OVERFITTED)

    assert (best["params"], best["recommended"]) == ({"x": 1}, "default")
    assert "3/0/9" in terminal
    assert "all: Keep the default" in terminal
    assert "Run the default" in terminal
    assert terminal.endswith("sh solver.sh 0 case:11\n")
    assert "Keep the default" in page
    assert "share of the gain" not in page


def test_failures_are_counted_and_stay_out_of_the_gain(tuned):
    terminal, best, page = tuned(DEFAULT_FAILS)

    assert best["test"]["gain"] == pytest.approx(-0.5)
    assert (best["test"]["default_failures"], best["test"]["tuned_failures"]) == (6, 0)

    for text in (terminal, page):
        assert "The default failed in 6 test runs, and the winner in 0." in text
        assert "On the 6 instances without a failure" in text
        assert "300" not in text.split("<svg")[0].split("</style>")[-1].split("Report:")[0]


def test_a_gain_that_cannot_be_estimated_is_null(tuned, tmp_path):
    _, best, _ = tuned(DEFAULT_ALWAYS_FAILS)

    assert (best["test"]["gain"], best["verdict"], best["recommended"]) == (None, "better", "tuned")
    assert "no gain to estimate" in report(tmp_path / "out").read_text()


def test_an_older_stores_test_is_worked_out_again_from_its_runs(tuned, tmp_path):
    _, best, _ = tuned(DEFAULT_FAILS)
    folder = tmp_path / "out"

    with open_for_writing(folder, resumed_definition(folder)) as store:
        results = store.note("results")
        test = results["all"]["test"] | {"gain": 1.33, "gain_basis": "larger"}
        results["all"]["test"] = dict(list(test.items())[:11])  # all that a release stored
        store.write_note("results", results)

    report(folder)

    assert json.loads((folder / "best.json").read_text())["classes"]["all"] == best


@pytest.fixture
def best_file(tmp_path):
    """In a-0.3 its winner, n_a = 9, was behind the default, n_a = 5, on its test."""
    return shutil.copy(ROOT / "studies/results/tuned-flow/best.json", tmp_path / "best.json")


def remove_recommendations(path):
    best = json.loads(path.read_text())
    del best["default"]
    for entry in best["classes"].values():
        del entry["recommended"]

    path.write_text(json.dumps(best))


def solved_with(printed, path, class_name):
    line = ["solve", "a40-30-8", "--ratio=0.3", "--iterations=1", "--json"]
    output = printed(*line, "--params", path, "--class", class_name)
    return json.loads(output.out)["params"]["n_a"], output.err


@pytest.mark.filterwarnings("always")
def test_params_follows_the_recommendation_and_says_so(printed, best_file):
    n_a, notes = solved_with(printed, best_file, "a-0.3")
    assert n_a == 5
    assert "in a-0.3 the winner fell behind the default on its test, so the default is" in notes

    n_a, notes = solved_with(printed, best_file, "a-0.7")
    assert n_a == 1
    assert "behind" not in notes


@pytest.mark.filterwarnings("always")
def test_an_older_file_keeps_its_winner_with_a_warning(printed, best_file):
    remove_recommendations(best_file)

    n_a, notes = solved_with(printed, best_file, "a-0.3")

    assert n_a == 9
    assert "`cmsa-tuner report` on its folder adds it" in notes


@pytest.mark.filterwarnings("ignore:.*(fell behind|earlier release|pace)")
def test_a_measurement_follows_the_recommendation_unless_it_began_without(tmp_path, best_file):
    def n_a_in(folder, repeats):
        (tmp_path / "m.toml").write_text(
            f'repeats = {repeats}\nmethod = [{{ params = "best.json" }}]\n'
            'class = [{ name = "a", instances = ["a40-30-8"], ratio = 0.3, time = 0.1 }]'
        )
        runs = measure(tmp_path / "m.toml", tmp_path / folder) / "runs.csv"
        return list(pd.read_csv(runs).param_n_a)

    todays = best_file.read_text()
    remove_recommendations(best_file)
    assert n_a_in("begun", 1) == [9]

    best_file.write_text(todays)
    assert n_a_in("begun", 2) == [9, 9]
    assert n_a_in("new", 1) == [5]
