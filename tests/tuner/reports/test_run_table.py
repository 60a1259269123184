"""The columns and labels of runs.csv."""

import csv
from dataclasses import replace

import pytest

from tuner.execution.folders import open_for_writing
from tuner.execution.jobs import FINISHED, KILLED
from tuner.execution.rows import Row
from tuner.execution.tasks import TEST, TRAIN
from tuner.reports.run_table import write_run_table

RUN = Row(
    key="first",
    cls="small",
    phase=TRAIN,
    instance="i",
    ratio=0.3,
    budget=None,
    time=None,
    seed=1,
    label="tuned",
    method="cmsa",
    params={},
    score=7,
    seconds=0.5,
    status="feasible",
    stop=FINISHED,
    version="0.1.0",
)


@pytest.fixture
def store(tmp_path):
    with open_for_writing(tmp_path, {"kind": "tune"}) as store:
        yield store


def table_of(store, *rows):
    store.add(rows)
    write_run_table(store)

    lines = (store.folder / "runs.csv").read_text().splitlines()
    return list(csv.DictReader(lines))


def test_each_parameter_and_feature_has_a_column(store):
    first = replace(RUN, params={"n_a": 5}, features={"n": 9})
    second = replace(RUN, key="second", seed=2, params={"age_max": 2}, features={"k": 4})

    store.add([second, first])
    write_run_table(store)

    assert (store.folder / "runs.csv").read_text().splitlines() == [
        "class,phase,instance,ratio,budget,time,seed,label,method,"
        "param_age_max,param_n_a,feature_n,feature_k,"
        "score,seconds,iterations,status,stop,version,bound",
        "small,train,i,0.3,,,1,tuned,cmsa,,5,9,,7,0.5,,feasible,finished,0.1.0,",
        "small,train,i,0.3,,,2,tuned,cmsa,2,,,4,7,0.5,,feasible,finished,0.1.0,",
    ]


def test_a_timed_run_ends_with_its_pace(store):
    (line,) = table_of(store, replace(RUN, time=1.0, pace=1.2))

    assert list(line.items())[-2:] == [("bound", ""), ("pace", "1.2")]


@pytest.mark.parametrize(("stop", "repeatable"), [("work", "true"), (KILLED, "false")])
def test_a_counted_run_ends_with_its_work(store, stop, repeatable):
    (line,) = table_of(store, replace(RUN, work=2.0, work_spent=1.5, stop=stop))

    assert list(line)[-4:] == ["bound", "work", "work_spent", "repeatable"]
    assert list(line.values())[-3:] == ["2.0", "1.5", repeatable]


def test_an_earlier_winners_test_runs_are_superseded(store):
    default = replace(RUN, key="default", phase=TEST, seed=1, label="default")
    winner = replace(RUN, key="winner", phase=TEST, seed=2)
    earlier_winner = replace(RUN, key="earlier", phase=TEST, seed=3)
    store.write_note("results", {"small": {"keys": [["winner", "default"]]}})

    table = table_of(store, RUN, default, winner, earlier_winner)

    assert [line["label"] for line in table] == ["tuned", "default", "tuned", "superseded"]


def test_no_run_is_superseded_before_the_first_test_ends(store):
    (line,) = table_of(store, replace(RUN, phase=TEST))

    assert line["label"] == "tuned"
