"""The command `tune`, with our own methods as its target."""

import json
import shlex

import pytest

from tests.conftest import ROOT
from tests.studies import TUNE, rows_of, written
from tuner import InputError, solve, tune

STUDY = (ROOT / "tests/tuner/study/sound-study.toml").read_text()


def test_a_dry_run_counts_and_warns_but_runs_nothing(command, tmp_path):
    (tmp_path / "study.toml").write_text(STUDY.replace("101..112", "101..106"), encoding="utf-16")
    done = command("tune", "study.toml", "--dry-run")
    assert "at most 284 runs and 0.0789 core-hours" in done.stdout
    assert "6 test instances are too few to show a gain; that takes 7" in done.stderr
    assert not (tmp_path / "results").exists()


def test_a_dry_run_counts_the_work(tmp_path, printed):
    study = written(tmp_path, TUNE, ("work = 0.01", "work = 100"))

    text = printed("tune", study, "--dry-run").out
    plan = json.loads(printed("tune", study, "--dry-run", "--json").out)

    assert "at most 36 runs and 3,600 units of work; at a second a unit, 1 core-hours" in text
    assert plan == {"runs": 36, "seconds": 3600, "work": 3600, "hours": None}


def test_tuning_cmsa_and_solving_with_the_winner(tmp_path, printed, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.toml").write_text("""
runs = 24
[target]
method = "cmsa"
time = 60
iterations = 1
params = { age_max = 0, solver = "cp-sat" }
[space]
n_a = { low = 1, high = 30, log = true, default = 1 }
[[class]]
name = "small class"
ratio = 0.3
train = ["c30-14-4:1..4"]
test = ["c30-14-4:5..16"]
""")
    done = printed("tune", "own.toml")
    best = json.loads((tmp_path / "results/own/best.json").read_text())["classes"]["small class"]
    assert best["params"]["n_a"] > 5 and best["test"]["p_adjusted"] < 0.05
    assert (
        "cmsa-tuner solve c30-14-4:5 --ratio 0.3 --params=results/own/best.json '--class=small class'"
        in done.out
    )
    assert (
        "test run: 1 for the winner, 1 for the default"
        in (tmp_path / "results/own/report.html").read_text()
    )
    row = next(row for row in rows_of(tmp_path / "results/own") if row["label"] == "tuned")
    again = solve(
        row["instance"],
        ratio=0.3,
        tuned=tmp_path / "results/own/best.json",
        iterations=1,
        seed=int(row["seed"]),
    )
    assert (again.value, again.params["age_max"]) == (int(row["score"]), 0)


def test_a_tuning_study_repeats_whatever_the_jobs_and_its_command_runs_as_printed(
    tmp_path, printed
):
    study = written(tmp_path, TUNE)
    alone = tmp_path / "alone"
    crowded = tmp_path / "crowded"

    table = printed("tune", study, "--out", alone, "--jobs=1").out
    other = printed("tune", study, "--out", crowded, "--jobs=3")

    assert other.out.replace(str(crowded), str(alone)) == table
    assert "spoil" not in other.err
    assert rows_of(crowded) == rows_of(alone)
    for name in ("best.json", "report.html"):
        assert (crowded / name).read_text() == (alone / name).read_text()

    best = json.loads((alone / "best.json").read_text())
    assert (best["time"], best["work"]) == (None, 0.01)
    assert "0.01 units of work a run" in (alone / "report.html").read_text()

    _, *arguments = shlex.split(table.splitlines()[-1])
    run = (arguments[1], best["classes"]["b"]["recommended"])
    row = next(row for row in rows_of(alone) if (row["instance"], row["label"]) == run)
    answer = json.loads(printed(*arguments, "--seed", row["seed"], "--json").out)
    assert (answer["value"], answer["work"]) == (int(row["score"]), float(row["work_spent"]))
    assert (row["time"], row["work"], row["repeatable"]) == ("", "0.01", "true")

    with pytest.raises(InputError, match=r"target\.work changed from 0\.01 to 0\.02"):
        tune(written(tmp_path, TUNE, ("0.01", "0.02")), alone)
