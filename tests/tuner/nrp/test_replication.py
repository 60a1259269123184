"""The analysis against the paper's own figures, and a small replication from end to end."""

import csv
import json
import shutil

import pandas as pd
import pytest

from instances import generate, write_xuan
from tests.conftest import ROOT
from tuner import InputError, replicate, report, solve
from tuner.nrp.experiments.analysis import PAPER_PAIRS, pair_tests, published_table, verdicts
from tuner.nrp.experiments.replication import replication_batch
from tuner.nrp.paper import INSTANCE_SEED, is_suspect, paper_instances

PUBLISHED_P = {
    0.3: [0.89110, 0.01629, 0.00040, 0.00814, 0.00020],
    0.7: [0.97730, 0.01620, 0.02449, 0.00810, 0.01225],
}


@pytest.mark.parametrize("ratio", PUBLISHED_P)
def test_the_papers_p_values_follow_from_its_means(ratio):
    table = published_table()
    tests = pair_tests(table[table.ratio == ratio], PAPER_PAIRS)
    ours = [test.p_two_sided for test in tests] + [test.p_greater for test in tests[1:]]
    assert ours == pytest.approx(PUBLISHED_P[ratio], abs=5e-5)


def test_the_suspect_rows():
    suspects = [name.partition("-")[0] for name in paper_instances() if is_suspect(name, 0.7)]
    assert suspects == ["a80000", "a120000", "e80000", "e120000", "f20000", "f40000"]


@pytest.mark.parametrize(
    ("lead", "outcomes"),
    [
        (1, ["holds", "holds", "no difference found", "does not hold", "holds"]),
        (-1, ["reversed", "reversed", "no difference found", "does not hold", "reversed"]),
        (0, ["not shown", "not shown", "no difference found", "holds", "not shown"]),
    ],
)
def test_verdicts_follow_the_runs(lead, outcomes):
    cells = pd.DataFrame(
        {"n": range(1, 11), "ratio": 0.7, "group": "c", "exact": 100.0, "cmsa_r": 100.0}
    )
    cells["cmsa_s"] = 100 + lead * cells.n
    assert [verdict.outcome for verdict in verdicts(cells, 0.7)] == outcomes
    assert verdicts(cells[:3], 0.7)[0].outcome == "too few cells"


def test_the_full_protocol_has_the_papers_repeats():
    tasks = replication_batch(only="c20000-*", full=True).tasks
    assert len({task.key for task in tasks}) == 2 * (10 + 4 * 30)
    assert {(task.source.name, task.time) for task in tasks} == {
        (f"c20000-5000-4000:{INSTANCE_SEED}", 60)
    }


def test_own_files_and_parameters(tmp_path):
    write_xuan(generate("c40-12-8"), file := tmp_path / "a_b&c.txt")
    (tmp_path / "best.json").write_text(
        '{"format": 1, "method": "cmsa", "classes": {"x": {"params": {"n_a": 77}}}}'
    )
    folder = replicate([file], tmp_path / "out", time=0.5, tuned=tmp_path / "best.json")
    rows = list(csv.DictReader((folder / "runs.csv").read_text().splitlines()))
    assert len(rows) == 10 and {row["param_n_a"] for row in rows if row["label"] == "tuned"} == {
        "77"
    }
    row = next(row for row in rows if row["label"] == "auto" and row["ratio"] == "0.3")
    params = {name[6:]: value for name, value in row.items() if name.startswith("param_") and value}
    best = solve(
        row["instance"], ratio=0.3, method=row["method"], params=params, seed=int(row["seed"])
    ).value
    assert int(row["score"]) == best
    assert f"**{best}\\***" in (folder / "tables/values-0.3.md").read_text()
    assert rf"a\_b\&c.txt & \textbf{{{best}*}}" in (folder / "tables/values-0.3.tex").read_text()
    assert (
        float(
            next(csv.DictReader((folder / "tables/values-0.3.csv").read_text().splitlines()))[
                "exact"
            ]
        )
        == best
    )


@pytest.mark.parametrize(("solver", "is_told"), [("flow", True), ("scip", False)])
def test_says_where_tuned_has_another_solver_than_the_papers_three(tmp_path, solver, is_told):
    best = {
        "format": 1,
        "method": "cmsa",
        "fixed": {"solver": solver},
        "classes": {"x": {"params": {"n_a": 7}}},
    }
    (tmp_path / "best.json").write_text(json.dumps(best))

    folder = replicate(
        ["c40-12-8"], tmp_path / "out", methods=["tuned"], time=0.1, tuned=tmp_path / "best.json"
    )
    assert ("not the gain from tuning" in (folder / "report.md").read_text()) == is_told


def test_a_replication_may_be_run_in_parts(tmp_path):
    def runs():
        return {
            row["label"] + row["instance"] + row["ratio"]: row
            for row in csv.DictReader(table.open())
        }

    table = replicate(["c40-12-8"], tmp_path, methods=["exact"], time=0.5) / "runs.csv"
    first = runs()
    with pytest.raises(InputError, match=r"another study: time"):
        replicate(["c40-12-8"], tmp_path, methods=["auto"], time=1)
    with pytest.raises(InputError, match=r"`methods`: .*'exakt'"):
        replicate(["c40-12-8"], tmp_path, methods=["exakt"], time=0.5)
    replicate(["c40-12-8", "c40-12-8:2"], tmp_path, methods=["exact", "cmsa_s"], time=0.5)
    assert len(first) == 2 and len(runs()) == 8
    assert [runs()[name]["seconds"] for name in first] == [row["seconds"] for row in first.values()]
    assert "8 runs on 2 instances" in (tmp_path / "report.md").read_text()


@pytest.mark.parametrize("name", ["quick", "confirm-cmsa", "selector", "replication"])
def test_committed_studies_still_open_and_rebuild(tmp_path, name):
    source = ROOT / "studies/results" / name
    shutil.copy(source / "runs.sqlite", tmp_path)
    report(tmp_path)
    for file in {"runs.csv", "best.json"} & {path.name for path in source.iterdir()}:
        assert (tmp_path / file).read_text() == (source / file).read_text()
