"""A measurement under a limit in work."""

import sqlite3
from contextlib import closing

import pytest

from tests.studies import MEASURE, rows_of, written
from tuner import measure, report, select, train


def test_a_measurement_and_its_selector_never_read_the_walls_seconds(tmp_path):
    out = measure(written(tmp_path, MEASURE), tmp_path / "out", jobs=1)
    page = (out / "report.html").read_text()
    selector = train(out / "runs.csv")

    def change(statement):
        with closing(sqlite3.connect(out / "runs.sqlite")) as connection, connection:
            connection.execute(statement)

    change("UPDATE runs SET seconds = 50 * (label = 'guided'), rowid = -rowid")
    assert report(out).read_text() == page
    assert train(out / "runs.csv").fingerprint == selector.fingerprint
    assert "work limit (units)" in (out / "pictures/map-all.svg").read_text()
    assert (
        select(n=99, m=50, k=5, ratio=0.3, work=0.02, among=["paper"], model=selector).params[
            "solver"
        ]
        == "flow"
    )

    change("UPDATE runs SET score = 1, work_spent = work * (label = 'guided')")
    assert "paper has the least mean regret, and wins 5 of the 5 cases" in report(out).read_text()

    change("UPDATE runs SET stop = 'killed' WHERE rowid = -1")
    with pytest.warns(UserWarning, match="1 of 10 runs met the wall deadline"):
        assert "this study may not repeat" in report(out).read_text()
    assert [row["repeatable"] for row in rows_of(out)].count("false") == 1
