"""Small replications from end to end."""

import csv
import json

import pytest

from instances import generate, write_xuan
from tuner import InputError, replicate, solve

TINY = "c40-12-8"


def read_csv(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def write_winners(folder, params, **more):
    """A best.json of one class."""
    path = folder / "best.json"
    content = {"format": 1, "method": "cmsa", "classes": {"x": {"params": params}}, **more}
    path.write_text(json.dumps(content))
    return path


def solve_again(run):
    """Repeat a run from its row of runs.csv alone."""
    params = {}
    for column, value in run.items():
        if column.startswith("param_") and value:
            params[column.removeprefix("param_")] = value

    return solve(
        run["instance"],
        ratio=float(run["ratio"]),
        method=run["method"],
        params=params,
        seed=int(run["seed"]),
    )


def seconds_by_run(folder):
    runs = read_csv(folder / "runs.csv")
    return {(run["label"], run["instance"], run["ratio"]): run["seconds"] for run in runs}


def test_own_files_and_parameters(tmp_path):
    file = tmp_path / "a_b&c.txt"
    write_xuan(generate(TINY), file)
    winners = write_winners(tmp_path, {"n_a": 77})

    folder = replicate([file], tmp_path / "out", time=0.5, tuned=winners)

    runs = read_csv(folder / "runs.csv")
    assert len(runs) == 12
    assert {run["param_n_a"] for run in runs if run["label"] == "tuned"} == {"77"}

    auto = next(run for run in runs if run["label"] == "auto" and run["ratio"] == "0.3")
    best = solve_again(auto).value
    assert int(auto["score"]) == best

    tables = folder / "tables"
    assert rf"**{best}\***" in (tables / "values-0.3.md").read_text()
    assert rf"a\_b\&c.txt & \textbf{{{best}*}}" in (tables / "values-0.3.tex").read_text()
    assert float(read_csv(tables / "values-0.3.csv")[0]["exact"]) == best


@pytest.mark.parametrize(("solver", "is_told"), [("flow", True), ("scip", False)])
def test_says_where_tuned_has_another_solver_than_the_papers_three(tmp_path, solver, is_told):
    winners = write_winners(tmp_path, {"n_a": 7}, fixed={"solver": solver})

    folder = replicate([TINY], tmp_path / "out", methods=["tuned"], time=0.1, tuned=winners)

    report = (folder / "report.md").read_text()
    assert ("not the gain from tuning" in report) == is_told


def test_without_a_limit_the_papers_three_are_timed_and_ours_counted(tmp_path):
    replicate(["c8-4-2"], tmp_path, quick=True, methods=["exact", "auto"])

    limits = {(run["label"], run["time"], run["work"]) for run in read_csv(tmp_path / "runs.csv")}
    assert limits == {("exact", "3.0", ""), ("auto", "", "3.0")}
    assert "repeat exactly: auto. Timed: exact." in (tmp_path / "report.md").read_text()


def test_a_replication_may_be_run_in_parts(tmp_path):
    replicate([TINY], tmp_path, methods=["exact"], time=0.5)
    first_part = seconds_by_run(tmp_path)
    assert len(first_part) == 2

    with pytest.raises(InputError, match=r"another study: time"):
        replicate([TINY], tmp_path, methods=["auto"], time=1)
    with pytest.raises(InputError, match=r"`methods`: .*'exakt'"):
        replicate([TINY], tmp_path, methods=["exakt"], time=0.5)

    replicate([TINY, f"{TINY}:2"], tmp_path, methods=["exact", "cmsa_s"], time=0.5)

    whole = seconds_by_run(tmp_path)
    assert len(whole) == 8
    assert first_part.items() <= whole.items()  # those runs were not made again
    assert "8 runs on 2 instances" in (tmp_path / "report.md").read_text()
