"""Reading any table of runs, with its features."""

import pytest

from tests.tuner.selection.planted import planted_score, write_tables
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
