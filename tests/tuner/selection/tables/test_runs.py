"""Reading any table of runs, with its features."""

import pandas as pd
import pytest

from tests.tuner.selection.planted import planted_score, write_tables
from tuner import InputError, train
from tuner.selection.tables.runs import read_runs, scenario_of


def test_names_match_however_accents_are_stored_and_a_stray_capital_is_pointed_out(tmp_path):
    runs = tmp_path / "runs.csv"
    runs.write_text("instance,method,score\ne\u0301,tabu,1\n\u00e9,TABU,2", encoding="utf-8")
    features = tmp_path / "features.csv"
    features.write_text("instance,x\ne\u0301,5", encoding="utf-8")

    doubt = r"runs\.csv, line 3: 'TABU' and 'tabu' differ only in letter case"
    with pytest.warns(UserWarning, match=doubt):
        scenario = scenario_of(read_runs(runs), features, minimize=False)

    assert scenario.scores.tolist() == [[2, 1]]
    assert scenario.features.tolist() == [[5]]


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("runs", "score", "value", "runs.csv, header: has no column 'score'"),
        ("runs", "i1,low,", "i1,low,x", "runs.csv, line 6: the score 'x"),
        ("features", "i2,", "other,", "runs.csv, line 10: the instance 'i2' has no features"),
        ("features", "i2,", "i1,", "features.csv, line 4: duplicate instance 'i1'"),
    ],
)
def test_bad_tables(refused, tmp_path, table, old, new, message):
    path = write_tables(tmp_path, planted_score)[table]
    path.write_text(path.read_text().replace(old, new))

    assert message in refused("train", "runs.csv", "--features=features.csv", "--out=s.json")


def trained(runs, features=None, **options):
    instances = sorted(set(pd.DataFrame(runs).instance))
    features = {"instance": instances, "size": range(len(instances))} | (features or {})
    return train(pd.DataFrame(runs), features=pd.DataFrame(features), **options)


def long_table(rows, *extra_columns):
    return pd.DataFrame(rows, columns=["instance", "method", "score", *extra_columns])


def test_a_quick_crash_is_not_a_good_run():
    rows = [(f"p{each}", "steady", 20 + each, "OK") for each in range(4)]
    rows += [(f"p{each}", "brittle", 0.03, "crash") for each in range(2)]
    rows += [("p2", "brittle", None, "timeout"), ("p3", "brittle", 60, "timeout")]

    with pytest.warns(UserWarning) as said:
        assessment = trained(long_table(rows, "RunStatus"), minimize=True).assessment

    assert (assessment.best_single, assessment.best_single_regret) == ("steady", 0)
    assert [str(warning.message).removeprefix("`runs`, ") for warning in said] == [
        "row 4 and 2 more: the status is 'crash', 'timeout'; "
        "such a run gets the table's worst score, 60",
        "row 7: the status is 'timeout'; such a run keeps its score, with no penalty",
    ]


def test_one_lucky_run_does_not_make_the_best_single_method():
    rows = [(f"i{each}", "good", 99) for each in range(5)]
    rows += [(f"i{each}", "poor", 93) for each in range(5)]

    with pytest.warns(UserWarning, match="'rare' has a score in only 1 of 5 cases"):
        selector = trained(long_table([*rows, ("i0", "rare", 99.1)]))

    assert selector.assessment.best_single == "good"
    assert selector.choose({"size": 3}).method == "good"


def test_a_stray_full_stop_and_a_column_of_remarks_are_pointed_out():
    rows = [(name, method, 1) for name in "abc" for method in ("greedy", "c", "c++")]
    rows[3] = ("b", "greedy.", 1)

    with pytest.warns(UserWarning) as said:
        trained(long_table(rows), {"Remarks": ["checked", "", "see 2"]})

    twin, remarks, _seldom = (str(warning.message) for warning in said)
    assert "row 3: 'greedy.' and 'greedy' differ only in spaces or punctuation" in twin
    assert "the column 'Remarks' has text and no number" in remarks


def test_a_wide_table_is_the_long_one():
    wide = {"instance": list("abc"), "tabu": [1, 5, None], "greedy": [2, 3, 4], "beam": [0, 9, 6]}
    long = pd.DataFrame(wide).melt("instance", var_name="method", value_name="score")

    assert trained(wide).fingerprint == trained(long).fingerprint


@pytest.mark.parametrize(
    ("column", "message"),
    [
        ({"Best": [2, 3]}, "'Best' would count as a method"),
        ({"by": ["x", "y"]}, "'by' would count as a method"),
    ],
)
def test_a_wide_table_with_other_columns_is_refused(column, message):
    with pytest.raises(InputError, match=message):
        trained({"instance": ["a", "b"], "tabu": [1, 3], "greedy": [2, 1]} | column)
