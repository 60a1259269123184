"""ASlib's scenario folders."""

import numpy as np
import pytest

import tuner
from tuner.selection.tables.aslib import AslibFolder

FILES = {
    "description.txt": """\
performance_measures: [runtime]
performance_type: [runtime]
maximize: [false]
algorithm_cutoff_time: 100
default_steps: [cheap]
feature_steps:
  cheap: {provides: [size]}
  dear: {provides: [depth]}
""",
    "algorithm_runs.arff": """\
% A comment.
@RELATION runs
@ATTRIBUTE instance_id STRING
@ATTRIBUTE repetition NUMERIC
@ATTRIBUTE algorithm STRING
@ATTRIBUTE 'runtime' NUMERIC
@ATTRIBUTE runstatus {ok, timeout, crash}

@DATA
'a, b',1,quick,10,ok
'a, b',2,quick,20,ok
'a, b',1,steady,98,ok
c,1,quick,0.1,crash
c,1,steady,30,ok
d,1,quick,?,timeout
d,1,steady,4,ok
""",
}
TABLES = {
    "feature_values.arff": ("size depth", ["'a, b',1,1,9", "c,1,?,9", "d,1,2,9", "d,2,4,9"]),
    "feature_costs.arff": ("cheap dear", ["'a, b',1,5,70", "c,1,1,70", "d,1,6,70"]),
    "feature_runstatus.arff": ("cheap dear", ["c,1,ok,presolved", "d,1,presolved,ok"]),
    "cv.arff": ("fold", ["'a, b',1,1", "c,1,2", "d,1,2", "'a, b',2,1", "c,2,2", "d,2,3"]),
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    for name, (titles, rows) in TABLES.items():
        header = [f"@attribute {each} x" for each in ["instance_id", "repetition", *titles.split()]]
        (tmp_path / name).write_text("\n".join([*header, "@data", *rows]))

    return tmp_path


def test_unsolved_runs_are_penalised_and_repetitions_averaged(folder):
    scenario = AslibFolder(folder).scenario()

    assert scenario.instances == ["a, b", "c", "d"]
    assert scenario.scores.tolist() == [[15, 98], [1000, 30], [1000, 4]]
    assert (scenario.minimize, scenario.feature_names) == (True, ["size"])
    np.testing.assert_array_equal(scenario.features, [[1], [np.nan], [3]])


def test_features_cost_time_and_may_solve_an_instance_or_lose_it(folder):
    aslib = AslibFolder(folder)
    scenario = aslib.scenario()

    charged = scenario.scores + aslib.surcharges(scenario)

    assert charged.tolist() == [[20, 1000], [1000, 31], [6, 6]]


def test_training_uses_its_folds_and_charges_only_the_selector(folder):
    assessment = tuner.train(folder).assessment

    # Each fold teaches the method that loses in the other.
    assert (assessment.folds, assessment.best_single) == (2, "steady")
    assert assessment.best_single_regret == pytest.approx(83 / 3)
    assert assessment.selector_regret == pytest.approx((985 + 970 + 2) / 3)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("description.txt", "time: 100", "time: '?'", "must be a number of seconds, not '?'"),
        ("description.txt", "[cheap]", "[cheap", "description.txt: is not YAML"),
        ("description.txt", "[cheap]", "[other]", "step 'other' is not among the feature_steps"),
        ("description.txt", "[size]", "[width]", "feature_values.arff, header: has no column"),
        ("algorithm_runs.arff", "30,ok", "30", "line 14: has 4 values for 5 attributes"),
        ("algorithm_runs.arff", "30,ok", "3O,ok", "line 14: the runtime '3O'"),
        ("algorithm_runs.arff", "d,1,steady", "e,1,steady", "the instance 'e' has no features"),
        ("algorithm_runs.arff", "@DATA", "", "has no rows under a line @DATA"),
    ],
)
def test_a_bad_file_is_refused(folder, refused, name, old, new, message):
    (folder / name).write_text(FILES[name].replace(old, new))

    assert message in refused("train", folder, "--out=s.json")


def test_a_published_scenario_has_the_mean_that_its_file_gives(data):
    folder = data / "aslib" / "MIP-2016"
    lines = (folder / "algorithm_runs.arff").read_text().splitlines()
    par10 = [float(line.split(",")[3]) for line in lines if ",Gurobi," in line]

    scenario = AslibFolder(folder).scenario()

    assert scenario.scores.shape == (218, 5)
    assert scenario.scores.mean(axis=0).min() == pytest.approx(np.mean(par10))
