"""The command `replicate`, and the clocks of its runs."""

import json

import pytest

from tests.studies import rows_of
from tuner.nrp.experiments.replication import replication


def test_a_counted_replication_refuses_winners_that_cannot_be_counted(refused, tmp_path):
    best = {"format": 1, "method": "guided", "classes": {"x": {"params": {"solver": "highs"}}}}
    (tmp_path / "best.json").write_text(json.dumps(best))

    line = refused("replicate", "a9-9-1", "--work=1", "--params=best.json")

    assert "best.json: guided: the work of solver=highs cannot be counted" in line


def counted_labels(**options):
    tasks = replication(["c8-4-2"], **options).batch().tasks
    return {task.label for task in tasks if task.work is not None}


@pytest.mark.parametrize(
    ("limit", "counted"),
    [
        ({}, {"flow", "tuned", "auto"}),
        ({"time": 60}, set()),
        ({"work": 60}, {"exact", "cmsa_r", "cmsa_s", "tuned", "auto"}),
    ],
)
def test_which_methods_are_counted(limit, counted):
    assert counted_labels(**limit) == counted


def test_winners_on_scip_stay_timed(tmp_path):
    best = {"format": 1, "method": "cmsa", "classes": {"x": {"params": {"n_a": 3}}}}
    (tmp_path / "best.json").write_text(json.dumps(best))

    assert counted_labels(tuned=tmp_path / "best.json") == {"flow", "auto"}


def test_a_counted_replication_refuses_flow_as_a_second_cmsa_s(refused):
    line = refused("replicate", "a9-9-1", "--work=1", "--methods=cmsa_s,flow")

    assert "--methods: under a limit in work cmsa_s is itself on flow" in line


def test_a_counted_replication_has_a_folder_of_its_own():
    batch = replication(only="c20000-*", quick=True, work=2).batch()

    assert batch.name == "replication-quick-work"
    assert (
        batch.definition["time"],
        batch.definition["work"],
        batch.definition["solver"],
    ) == (None, 2, "flow")
    assert {(task.time, task.work) for task in batch.tasks} == {(None, 2)}


def test_a_counted_replication_runs_on_flow_and_says_so(tmp_path, printed):
    terminal = printed("replicate", "b300-220-220", "--work=0.02", "--out", tmp_path, "--jobs=1")

    solvers = {
        row["label"]: row["param_solver"] for row in rows_of(tmp_path) if row["label"] != "auto"
    }
    assert solvers == dict.fromkeys(["exact", "cmsa_r", "cmsa_s", "tuned"], "flow")

    for text in (terminal.out, terminal.err, (tmp_path / "report.md").read_text()):
        assert "run with solver=flow here" in text

    differences = (tmp_path / "tables/differences.md").read_text()
    assert "solver=flow" in differences and "0.02 units of work" in differences
