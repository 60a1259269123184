"""A limit in work, from `solve` to whole studies, which must repeat."""

import csv
import json
import shlex
import signal
import sqlite3
from contextlib import closing

import pytest

from cmsa.limits import reports
from tests.processes import descendants
from tuner import InputError, measure, replicate, report, select, solve, train, tune
from tuner.api.tune import read_study
from tuner.cli.main import main
from tuner.execution.idle import close_idle_supervisors
from tuner.nrp.experiments.measurement import read_measurement
from tuner.nrp.experiments.replication import replication_batch

TUNE = """
runs = 24
[target]
method = "cmsa"
work = 0.01
params = { solver = "flow", core_size = 0 }
[space]
n_a = { low = 1, high = 30, log = true, default = 20 }
[[class]]
name = "b"
ratio = 0.7
train = ["b400-300-300:1..3"]
test = ["b400-300-300:4..9"]
"""
MEASURE = """
[target]
work = 0.02
[[method]]
method = "guided"
[[method]]
label = "paper"
method = "cmsa_s"
params = { solver = "flow" }
[[class]]
name = "listed"
instances = ["b300-220-220:1..2"]
ratio = 0.3
[[sample]]
points = 3
n = [20, 200]
work = [0.01, 0.04]
"""


def rows_of(folder):
    """All of runs.csv but the wall's seconds."""
    rows = csv.DictReader((folder / "runs.csv").read_text().splitlines())
    return [row | {"seconds": ""} for row in rows]


def written(folder, text, *changes):
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)

    (folder / "study.toml").write_text(text)
    return folder / "study.toml"


def printed(capsys, *arguments):
    capsys.readouterr()
    assert main([str(argument) for argument in arguments]) == 0
    return capsys.readouterr()


def test_solve_counts_work_and_repeats(capsys):
    line = ("solve", "b2000-1500-1500", "--ratio=0.3", "--work=0.05", "--json")

    first = printed(capsys, *line)
    answer = json.loads(first.out)
    again = solve("b2000-1500-1500", ratio=0.3, work=0.05, threads=2)

    assert (answer["method"], answer["stop"], answer["pace"], answer["repeatable"]) == (
        "guided",
        "work",
        None,
        True,
    )
    assert (again.requirements, again.work) == (answer["requirements"], answer["work"])
    assert answer["work"] == pytest.approx(0.05, rel=0.5)
    assert {len(point) for point in answer["trace"]} == {3}
    assert " units |" in first.err


def test_iterations_may_go_with_work():
    result = solve("b2000-1500-1500", ratio=0.3, method="guided", work=100, iterations=1)

    assert (result.stop, result.iterations, result.repeatable) == ("iterations", 1, True)


def test_a_run_that_meets_the_wall_deadline_is_not_repeatable(monkeypatch):
    close_idle_supervisors()
    monkeypatch.setattr(reports, "_GRACE_SECONDS", 1)
    monkeypatch.setattr(reports, "_MOST_SECONDS_PER_UNIT", 0)

    def freeze(_):
        for child in descendants():
            if "child import main" in " ".join(child.cmdline()):
                child.send_signal(signal.SIGSTOP)

    result = solve("b2000-1500-1500", ratio=0.3, method="guided", work=1000, on_progress=freeze)

    assert (result.stop, result.repeatable) == ("killed", False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve a9-9-1 --ratio .3 --work 1 --time 60", "--time: not allowed with argument --work"),
        ("solve a9-9-1 --ratio .3 --work 0", "work limit must be above 0"),
        ("solve a9-9-1 --ratio .3 --work -1", "work limit must be above 0"),
        ("solve a9-9-1 --ratio .3 --work nan", "units, not nan"),
        ("solve a9-9-1 --ratio .3 --work 1e30", "at most 10,000,000 units"),
        ("solve a9-9-1 --ratio .3 --work 1 --method cmsa_s", "solver=scip cannot be counted"),
        ("solve a9-9-1 --ratio .3 --work 1 --params tuned", "solver=scip cannot be counted"),
        (
            "select a9-9-1 --ratio .3 --work 1 --among exact,cmsa_r,cmsa_s",
            "none of the selector's methods",
        ),
        ("replicate --work 1 --time 1", "not allowed with"),
        ("replicate --work inf", "work limit must be above 0"),
    ],
)
def test_bad_limits(refused, arguments, message):
    assert message in refused(*arguments.split())


def test_both_limits_are_refused_in_python():
    with pytest.raises(InputError, match="`time` or `work`, not both"):
        solve("a9-9-1", ratio=0.3, time=60, work=1)
    with pytest.raises(InputError, match="`time` or `work`, not both"):
        replicate(time=1, work=1)


FIXED = 'params = { solver = "flow", core_size = 0 }\n[space]'
ONLY_FLOW = 'solver = { choices = ["flow"], default = "flow", when = { n_a = 20 } }'
ANY_SOLVER = 'solver = { choices = ["flow", "highs"], default = "flow" }'


@pytest.mark.parametrize(
    ("kind", "old", "new", "message"),
    [
        ("tune", "work = 0.01", "work = 1\ntime = 1", "target: give time or work, not both"),
        ("tune", "work = 0.01", "", "target: the key 'time' is missing; give it, or 'work'"),
        ("tune", "work = 0.01", "work = 0", "target: the work limit must be above 0"),
        ("tune", "work = 0.01", "work = nan", "target: work = nan is too large, or not a number"),
        (
            "tune",
            'method = "cmsa"',
            'python = "os:getcwd"',
            "target: work does not apply to a python target",
        ),
        ("tune", FIXED, "[space]", "target: cmsa: the work of solver=scip cannot be counted"),
        (
            "tune",
            FIXED,
            f"[space]\n{ANY_SOLVER}",
            "space, solver: cmsa: the work of solver=highs cannot",
        ),
        (
            "tune",
            FIXED,
            f"[space]\n{ONLY_FLOW}",
            "space, solver: cmsa: the work of solver=scip cannot",
        ),
        ("measure", "work = 0.02", "work = 1\ntime = 1", "target: give time or work, not both"),
        ("measure", "work = 0.02", "work = [1, -1]", "target: the work limit must be above 0"),
        (
            "measure",
            "ratio = 0.3",
            "ratio = 0.3\nwork = 1\ntime = 1",
            "class 'listed': give time or work",
        ),
        (
            "measure",
            "work = 0.02",
            "time = 1",
            "'listed' is limited by time and 'sample-1' by work",
        ),
        ("measure", "[0.01, 0.04]", "[2, 1]", "sample 1: work must be one number or [low, high]"),
        ("measure", '"flow"', '"cp-sat"', "method 2: cmsa_s: the work of solver=cp-sat cannot"),
        (
            "measure",
            'method = "guided"',
            'params = "tuned"',
            "method 1: cmsa: the work of solver=scip cannot",
        ),
    ],
)
def test_bad_studies_are_refused_before_any_run(refused, tmp_path, kind, old, new, message):
    written(tmp_path, TUNE if kind == "tune" else MEASURE, (old, new))

    line = refused(kind, "study.toml")

    assert "study.toml" in line and message in line
    assert not (tmp_path / "results").exists()


def test_a_forbidden_solver_is_out_of_reach(tmp_path):
    study = written(
        tmp_path, TUNE, (FIXED, f'[[forbidden]]\nsolver = "highs"\n[space]\n{ANY_SOLVER}')
    )

    assert read_study(study).target.limit.work == 0.01


def test_parameters_that_the_solver_ignores_are_pointed_out(tmp_path, capsys):
    with pytest.warns(UserWarning, match="exact: core_size has no effect with solver=scip"):
        solve("a9-9-1", ratio=0.3, method="exact", params={"core_size": 5})

    study = written(tmp_path, MEASURE, ("work", "time"), ('solver = "flow"', "bonus = 1"))
    with pytest.warns(UserWarning, match="method 2: cmsa_s: bonus has no effect with solver=scip"):
        read_measurement(study)

    study = written(
        tmp_path, TUNE, ("work", "time"), (FIXED, "[space]\nbonus = { low = 0.0, high = 1.0 }")
    )
    assert (
        "cmsa: bonus has no effect with solver=scip"
        in printed(capsys, "tune", study, "--dry-run").err
    )


def test_a_dry_run_counts_the_work(tmp_path, capsys):
    study = written(tmp_path, TUNE, ("work = 0.01", "work = 100"))

    text = printed(capsys, "tune", study, "--dry-run").out
    plan = json.loads(printed(capsys, "tune", study, "--dry-run", "--json").out)

    assert "at most 36 runs and 3,600 units of work; at a second a unit, 1 core-hours" in text
    assert plan == {"runs": 36, "seconds": 3600, "work": 3600}


def test_a_tuning_study_repeats_whatever_the_jobs_and_its_command_runs_as_printed(tmp_path, capsys):
    study = written(tmp_path, TUNE)
    alone = tmp_path / "alone"
    crowded = tmp_path / "crowded"

    table = printed(capsys, "tune", study, "--out", alone, "--jobs=1").out
    other = printed(capsys, "tune", study, "--out", crowded, "--jobs=3")

    assert other.out.replace(str(crowded), str(alone)) == table
    assert "spoil" not in other.err
    assert rows_of(crowded) == rows_of(alone)
    for name in ("best.json", "report.html"):
        assert (crowded / name).read_text() == (alone / name).read_text()

    best = json.loads((alone / "best.json").read_text())
    assert (best["time"], best["work"]) == (None, 0.01)
    assert "0.01 units of work a run" in (alone / "report.html").read_text()

    _, *arguments = shlex.split(table.splitlines()[-1])
    row = next(
        row for row in rows_of(alone) if (row["instance"], row["label"]) == (arguments[1], "tuned")
    )
    answer = json.loads(printed(capsys, *arguments, "--seed", row["seed"], "--json").out)
    assert (answer["value"], answer["work"]) == (int(row["score"]), float(row["work_spent"]))
    assert (row["time"], row["work"], row["repeatable"]) == ("", "0.01", "true")

    with pytest.raises(InputError, match=r"target\.work changed from 0\.01 to 0\.02"):
        tune(written(tmp_path, TUNE, ("0.01", "0.02")), alone)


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


def test_select_under_work_ranks_only_what_can_be_counted(capsys):
    answer = json.loads(
        printed(capsys, "select", "c14-6-3", "--ratio=0.3", "--work=2", "--json").out
    )

    assert [entry["method"] for entry in answer["ranking"]] == ["guided", "tuned-guided"]
    assert answer["command"] == "cmsa-tuner solve c14-6-3 --ratio 0.3 --method guided --work 2"


def test_a_counted_replication_refuses_winners_that_cannot_be_counted(refused, tmp_path):
    best = {"format": 1, "method": "guided", "classes": {"x": {"params": {"solver": "highs"}}}}
    (tmp_path / "best.json").write_text(json.dumps(best))

    line = refused("replicate", "a9-9-1", "--work=1", "--params=best.json")

    assert "best.json: guided: the work of solver=highs cannot be counted" in line


def test_a_counted_replication_has_a_folder_of_its_own():
    batch = replication_batch(only="c20000-*", quick=True, work=2)

    assert batch.name == "replication-quick-work"
    assert (
        batch.definition()["time"],
        batch.definition()["work"],
        batch.definition()["solver"],
    ) == (None, 2, "flow")
    assert {(task.time, task.work) for task in batch.tasks} == {(None, 2)}


def test_a_counted_replication_runs_on_flow_and_says_so(tmp_path, capsys):
    terminal = printed(
        capsys, "replicate", "b300-220-220", "--work=0.02", "--out", tmp_path, "--jobs=1"
    )

    solvers = {
        row["label"]: row["param_solver"] for row in rows_of(tmp_path) if row["label"] != "auto"
    }
    assert solvers == dict.fromkeys(["exact", "cmsa_r", "cmsa_s", "tuned"], "flow")

    for text in (terminal.out, terminal.err, (tmp_path / "report.md").read_text()):
        assert "run with solver=flow here" in text

    differences = (tmp_path / "tables/differences.md").read_text()
    assert "solver=flow" in differences and "0.02 units of work" in differences
