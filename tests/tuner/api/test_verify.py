"""Counted runs repeat, and any that does not is named."""

import json
import shutil
import sqlite3
from contextlib import closing

import pandas as pd
import pytest

import tuner
from instances import InputError, generate, write_xuan
from tests.conftest import ROOT
from tests.studies import MEASURE, TUNE, edit, rows_of, written
from tuner.cli.main import main
from tuner.execution.folders import open_for_reading
from tuner.nrp.verification.reruns import sample_of
from tuner.reports.table_check import check_run_table

RELEASED = ROOT / "tests/promises/released"
ON_FILES = """
[[method]]
method = "guided"
[[class]]
name = "files"
instances = ["data/*"]
budget = 30.5
work = 0.01
"""


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("measured")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)
        return tuner.measure(written(scratch, MEASURE), scratch / "out")


@pytest.fixture
def folder(measured, tmp_path):
    return shutil.copytree(measured, tmp_path / "out")


def tamper(folder, statement):
    with closing(sqlite3.connect(folder / "runs.sqlite")) as connection, connection:
        connection.execute(statement)


def test_a_measurement_repeats_and_is_left_as_it_is(folder, printed):
    before = {path: path.read_bytes() for path in folder.iterdir() if path.is_file()}

    out = printed("verify", folder).out

    assert out == "Made again: 10 of 10 runs. Repeated exactly: 10.\n"
    assert before == {path: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_a_tuning_study_repeats_with_its_limit_of_iterations(tmp_path):
    study = written(tmp_path, TUNE, ("work = 0.01", "work = 1.0\niterations = 2"))
    result = tuner.tune(study, tmp_path / "out")

    verification = tuner.verify(result.folder)

    assert (verification.differences, verification.checked) == ([], len(result.runs))


def test_committed_runs_repeat():
    verification = tuner.verify(ROOT / "studies/results/quick", sample=4)

    assert (verification.differences, verification.edited_lines) == ([], [])
    assert verification.checked == 4


@pytest.mark.parametrize("name", ["tune-work", "replication-work"])
def test_a_released_folder_repeats(name):
    verification = tuner.verify(RELEASED / name, sample=4)

    assert (verification.is_exact, verification.checked) == (True, 4)


def test_a_run_that_differs_is_named_with_the_versions(folder, capsys):
    run = next(row for row in rows_of(folder) if row["label"] == "paper")
    picked = f"label = 'paper' AND instance = '{run['instance']}'"
    tamper(folder, f"UPDATE runs SET score = score + 1 WHERE {picked}")
    tamper(
        folder, """UPDATE notes SET content = '[{"numba": "0.1"}]' WHERE name = 'environments'"""
    )
    tuner.report(folder)

    assert main(["verify", str(folder)]) == 1

    differs, count, version = capsys.readouterr().out.splitlines()
    score = int(run["score"])
    assert differs == (
        f"Differs: class listed, paper on b300-220-220:1, ratio 0.3, 0.02 units of work, "
        f"seed {run['seed']}: score was {score + 1}, and is {score}"
    )
    assert count == "Made again: 10 of 10 runs. Repeated exactly: 9."
    assert version.startswith("The study had numba 0.1; here it is ")


@pytest.mark.parametrize("column", ["bound", "iterations", "work_spent"])
def test_more_than_the_score_is_compared(folder, column):
    tamper(folder, f"UPDATE runs SET {column} = -1")

    (difference,) = tuner.verify(folder, sample=1).differences

    assert list(difference.values) == [column]


def test_an_edited_table_is_found_whatever_the_sample(folder, capsys):
    last = (folder / "runs.csv").read_text().splitlines()[-1]
    score = rows_of(folder)[-1]["score"]
    edit(folder / "runs.csv", last, last.replace(f",{score},", f",9{score},"))

    assert main(["verify", str(folder), "--sample", "1", "--json"]) == 1

    answer = json.loads(capsys.readouterr().out)
    assert (answer["is_exact"], answer["edited_lines"], answer["differences"]) == (False, [11], [])


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda runs: runs[::-1], ([], 0)),
        (lambda runs: runs[1:], ([], 1)),
        (lambda runs: runs.iloc[[0, 0, *range(2, 10)]], ([3], 0)),
        (lambda runs: runs.assign(label=["paper", "guided", *runs.label[2:]]), ([2, 3], 0)),
    ],
)
def test_the_table_is_matched_run_by_run_however_it_was_saved(folder, change, expected):
    runs = change(pd.read_csv(folder / "runs.csv"))
    runs.to_csv(folder / "runs.csv", index=False, sep=";", decimal=",", encoding="utf-16")

    with open_for_reading(folder) as store:
        assert check_run_table(store) == expected


def test_runs_that_were_cut_short_are_left_out_and_counted(folder, printed):
    tamper(folder, "UPDATE runs SET stop = 'killed' WHERE label = 'paper'")

    assert printed("verify", folder, "--sample", 2).out.splitlines() == [
        "Made again: 2 of 5 runs. Repeated exactly: 2.",
        "Left out: 5 runs that had crashed or met the wall deadline.",
    ]


def test_files_are_found_where_the_study_found_them_or_where_they_have_moved(tmp_path):
    (tmp_path / "data").mkdir()
    write_xuan(generate("a40-30-8"), tmp_path / "data/a.txt")
    (tmp_path / "data/b.csv").write_text("id,cost,value\nx,20.5,3\ny,10.25,2\nz,10,1\n")
    folder = tuner.measure(written(tmp_path, ON_FILES), tmp_path / "out")

    assert tuner.verify(folder).is_exact

    moved = (tmp_path / "data").rename(tmp_path / "moved")
    with pytest.raises(InputError, match=r"data/a\.txt is not found; give .* as `instances`"):
        tuner.verify(folder)

    assert tuner.verify(folder, instances=moved).is_exact

    edit(moved / "b.csv", "z,10,1", "z,10,2")
    with pytest.raises(InputError, match=r"b\.csv has changed since the study"):
        tuner.verify(folder, instances=moved)


def test_a_larger_sample_holds_the_smaller_one(measured):
    with open_for_reading(measured) as store:
        rows = store.ordered_rows()

    def keys(size, seed):
        return {row.key for row in sample_of(rows, size, seed)}

    assert keys(3, 1) < keys(6, 1) < keys(99, 1) == keys(None, 1)
    assert keys(3, 1) != keys(3, 2)


def test_what_cannot_be_verified_is_refused(refused, measured):
    assert "runs was limited by work" in refused("verify", RELEASED / "measure")
    assert "--sample must be at least 1" in refused("verify", measured, "--sample", 0)
    assert "is not a study folder" in refused("verify", "nowhere")
