"""Folders that a release stored open whole, resume without repeating a run, and finish."""

import json
import shlex
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pytest

from tests.promises.stored import (
    RELEASED,
    cut_to,
    notes_of,
    progress_on_resuming,
    query,
    read_csv,
    read_json,
    runs_of,
)
from tuner import measure, replicate, report
from tuner.cli.main import main

pytestmark = [
    pytest.mark.usefixtures("released"),
    pytest.mark.filterwarnings("ignore:.*(differ in pace|keeps an earlier release)"),
]

TODAYS_FORMAT = 4


@dataclass(frozen=True)
class Folder:
    name: str
    command: str  # that began it
    runs: int  # that it holds
    runs_at_the_end: int | None  # None where the rest of a race decides


FOLDERS = [
    # Format 1.
    Folder("tune-method", "tune tune-method/study.toml", 20, 20),
    Folder("tune-function", "tune tune-function/study.toml", 24, None),  # stopped in mid-race
    Folder("tune-command", "tune tune-command/study.toml", 24, 40),  # stopped while testing
    Folder("measure", "measure measure/study.toml", 6, 12),
    Folder("replication", "replicate c30-14-4 --time 0.3", 5, 10),
    Folder("replication-early", "replicate c40-12-8 --time 0.5", 10, 10),
    # Format 2.
    Folder("tune-work", "tune tune-work/study.toml", 19, None),  # stopped in mid-race
    Folder("measure-paced", "measure measure-paced/study.toml", 4, 4),
    Folder("replication-work", "replicate c30-14-4 --work 0.005", 10, 10),
    # Format 3.
    Folder("tune-many", "tune tune-many/study.toml", 40, None),  # stopped in mid-race
]

# These have nothing left to do but draw their report again, which is slow.
FINISHED_BATCHES = {
    "replication-early": partial(replicate, ["c40-12-8"], time=0.5),
    "measure-paced": partial(measure, "measure-paced/study.toml"),
    "replication-work": partial(replicate, ["c30-14-4"], work=0.005),
}
OTHERS = [folder for folder in FOLDERS if folder.name not in FINISHED_BATCHES]


def resume(folder, *flags):
    return main([*shlex.split(folder.command), "--out", folder.name, "--jobs", "1", *flags])


def remove_derived_files(folder):
    for name in ("runs.csv", "best.json"):
        Path(folder.name, name).unlink(missing_ok=True)


def identity_of(run):
    """What makes two runs the same, whatever their keys."""
    params = json.dumps(json.loads(run["params"]), sort_keys=True)
    setting = [run[name] for name in ("cls", "phase", "label", "instance", "ratio", "time", "seed")]
    return (*setting, params)


def assert_same_best(path, released_path):
    old = read_json(released_path)
    new = cut_to(read_json(path), old)

    # The statistics pass through logarithms, whose last digit differs between machines.
    for name, winner in old["classes"].items():
        for figure, value in winner.pop("test").items():
            assert new["classes"][name]["test"][figure] == pytest.approx(value), figure
        del new["classes"][name]["test"]

    assert new == old


def test_every_released_folder_is_listed():
    stored = {store.parent.name for store in RELEASED.glob("*/runs.sqlite")}

    assert stored == {folder.name for folder in FOLDERS}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_a_folder_opens_whole_and_reading_leaves_its_store_as_it_was(folder):
    original = RELEASED / folder.name
    remove_derived_files(folder)

    page = report(folder.name)
    status = resume(folder, "--dry-run")

    assert status == 0
    assert Path(folder.name, "runs.sqlite").read_bytes() == (original / "runs.sqlite").read_bytes()
    assert "</html>" in page.read_text(encoding="utf-8")

    old_table = read_csv(original / "runs.csv")
    new_table = read_csv(Path(folder.name, "runs.csv"))
    assert len(old_table) == folder.runs
    assert cut_to(new_table, old_table) == old_table
    assert list(new_table[0])[: len(old_table[0])] == list(old_table[0])

    if (original / "best.json").exists():
        assert_same_best(Path(folder.name, "best.json"), original / "best.json")


@pytest.mark.parametrize("name", FINISHED_BATCHES)
def test_a_finished_batch_resumes_with_no_run(name):
    before = runs_of(name)

    progress = progress_on_resuming(FINISHED_BATCHES[name], out=name)

    assert progress == (len(before), len(before))
    assert cut_to(runs_of(name), before) == before


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize("folder", OTHERS, ids=lambda folder: folder.name)
def test_a_folder_resumes_and_finishes_without_repeating_or_changing_a_run(folder):
    before = runs_of(folder.name)
    remove_derived_files(folder)

    assert resume(folder) == 0

    after = runs_of(folder.name)
    assert cut_to(after[: folder.runs], before) == before
    assert len({identity_of(run) for run in after}) == len(after)
    assert len(read_csv(Path(folder.name, "runs.csv"))) == len(after)
    assert query(folder.name, "PRAGMA user_version") == [{"user_version": TODAYS_FORMAT}]

    if folder.runs_at_the_end is None:
        assert_race_went_on(folder, after)
    else:
        assert len(after) == folder.runs_at_the_end

    if folder.name in FURTHER_CHECKS:
        FURTHER_CHECKS[folder.name](after[folder.runs :])


def assert_race_went_on(folder, runs):
    """The runs that the release had planned are made, the search stays in bounds, and it ends."""
    notes = notes_of(RELEASED / folder.name)
    (name,) = notes["definition"]["class"]
    race = notes[f"race/{name}"]

    trained = {run["key"] for run in runs if run["phase"] == "train"}
    assert folder.runs < len(race["keys"]) < len(trained) <= race["state"]["budget"]
    assert trained >= set(race["keys"])

    winner = read_json(Path(folder.name, "best.json"))["classes"][name]
    assert winner["test"]["pairs"] == len(notes["definition"]["class"][name]["test"])


def check_function(new_runs):
    """The target was called for the new runs alone, within the space, and is minimized."""
    calls = Path("tune-function/calls.log").read_text().splitlines()
    expected = [[json.loads(run["params"]), run["instance"], run["seed"]] for run in new_runs]
    assert [json.loads(call) for call in calls] == expected

    for params, _, _ in expected:
        assert ("heat" in params) == params["anneal"]
        assert params["anneal"] or params["move"] == "reverse"
        assert type(params["steps"]) is int

    assert {run["ratio"] for run in new_runs} == {0.3}

    test = read_json("tune-function/best.json")["classes"]["valleys"]["test"]
    assert test["tuned"] < test["default"]
    assert (test["wins"], test["failures"]) == (6, 0)


def check_command(new_runs):
    assert {(run["phase"], run["budget"]) for run in new_runs} == {("test", 12)}
    assert_same_best("tune-command/best.json", RELEASED / "tune-command/best-at-the-end.json")


def check_method(_):
    assert_same_best("tune-method/best.json", RELEASED / "tune-method/best.json")


def check_work(new_runs):
    assert {(run["work"], run["time"]) for run in new_runs} == {(0.005, None)}
    assert read_json("tune-work/best.json")["work"] == 0.005


def check_many(new_runs):
    """The race keeps its order of instances, so no configuration meets one of them twice."""
    trained = [run for run in runs_of("tune-many") if run["phase"] == "train"]
    default = [run["instance"] for run in trained if run["label"] == "default"]

    assert len(default) == len(set(default)) == 14
    assert {run["phase"] for run in new_runs} == {"train", "test"}
    assert read_json("tune-many/best.json")["classes"]["all"]["test"]["wins"] == 6


def check_measurement(_):
    """Format 1 had no pace, and its runs are given none."""
    paces = [run["pace"] for run in runs_of("measure")]

    assert paces[:6] == [None] * 6
    assert min(paces[6:]) > 0


FURTHER_CHECKS = {
    "tune-function": check_function,
    "tune-command": check_command,
    "tune-method": check_method,
    "tune-work": check_work,
    "tune-many": check_many,
    "measure": check_measurement,
}
