"""A measurement under a limit in work."""

import sqlite3
from contextlib import closing

import pandas as pd
import pytest

from tests.conftest import ROOT
from tests.promises.stored import runs_of
from tests.studies import MEASURE, rows_of, written
from tuner import InputError, measure, report, select, train
from tuner.api.measure import read_measurement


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


def seconds_by_run(folder):
    runs = pd.read_csv(folder / "runs.csv")
    return runs.set_index(["label", "instance"]).seconds.to_dict()


def test_a_measurement_gains_cases_and_methods_and_loses_runs_only_when_told(tmp_path):
    def measured(*changes, **options):
        return seconds_by_run(measure(written(tmp_path, MEASURE, *changes), tmp_path, **options))

    more_cases = (":1..2", ":1..3")
    more_methods = ("[[class]]", '[[method]]\nlabel = "more"\nmethod = "guided"\n[[class]]')
    changed = ('{ solver = "flow" }', '{ solver = "flow", passes = 2 }')

    first = measured()
    grown = measured(more_cases, more_methods)
    assert (len(first), len(grown)) == (10, 18)
    assert first.items() <= grown.items()

    with pytest.raises(InputError, match=r"b300-220-220:3 .* was removed from cases"):
        measured(more_methods)
    with pytest.raises(InputError, match=r"passes changed .* with `replace`"):
        measured(more_cases, more_methods, changed)

    replaced = measured(more_cases, changed, replace=["paper", "more"])
    assert {run["param_passes"] for run in rows_of(tmp_path) if run["label"] == "paper"} == {"2"}
    assert {run: grown[run] for run in grown if run[0] == "guided"}.items() <= replaced.items()
    assert "12 of 12 runs are stored" in (tmp_path / "report.md").read_text()

    assert measured(more_cases, changed, replace=["paper"]) == replaced  # so it resumes too


def test_a_counted_method_may_stand_beside_a_timed_one(tmp_path):
    counted = ('method = "guided"', 'method = "guided"\ncounted = true')
    study = written(tmp_path, MEASURE.replace("work =", "time ="), counted)

    runs = pd.read_csv(measure(study, tmp_path / "out") / "runs.csv").set_index("label")

    assert runs.work["guided"].tolist() == runs.time["paper"].tolist()
    assert runs.time["guided"].isna().all() and runs.work["paper"].isna().all()
    assert train(tmp_path / "out/runs.csv").assessment.cases == 5


@pytest.mark.filterwarnings("ignore:.*keeps an earlier release")
def test_resuming_generates_no_instance(monkeypatch):
    monkeypatch.setattr("tuner.nrp.sources._instance", None)
    folder = ROOT / "studies/results/selector"

    batch = read_measurement(ROOT / "studies/selector.toml", folder)

    assert {task.key for task in batch.tasks} == {run["key"] for run in runs_of(folder)}


@pytest.mark.whole
@pytest.mark.parametrize(("requests", "maps"), [("", 6), (",requests=20..30", 8)])
def test_the_maps_have_regions_and_name_the_clock(tmp_path, requests, maps):
    study = written(tmp_path, MEASURE, (":1..2", f":1..2{requests}"))

    out = measure(study, tmp_path / "out", jobs=1)

    picture = (out / "pictures/map-all.svg").read_text()
    assert "work limit (units)" in picture
    assert picture.count("<image") == maps
