"""Whole tuning studies: their files, every kind of target, and resuming."""

import json
import signal
import sqlite3
import sys
from collections import Counter
from contextlib import closing

import optuna
import pytest

from tests.processes import all_gone, descendants, start, wait_until
from tests.studies import FUNCTION_MODULE, FUNCTION_STUDY, edit, rows_of
from tuner import InputError, report, tune
from tuner.execution.store import Store


@pytest.fixture
def study(tmp_path):
    (tmp_path / "target.py").write_text(FUNCTION_MODULE)
    (tmp_path / "study.toml").write_text(FUNCTION_STUDY)
    return tmp_path / "study.toml"


def stored(folder):
    try:
        with closing(sqlite3.connect(f"file:{folder}/runs.sqlite?mode=rw", uri=True)) as connection:
            return set(connection.execute("SELECT key, seconds FROM runs"))
    except sqlite3.OperationalError:
        return set()


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("serial")
    (folder / "target.py").write_text(FUNCTION_MODULE)
    (folder / "study.toml").write_text(FUNCTION_STUDY)
    return tune(folder / "study.toml", folder / "out", jobs=1)


def test_a_study_writes_its_winner_its_runs_and_its_trials(serial):
    best = json.loads((serial.folder / "best.json").read_text())["classes"]["=only <b>$"]
    assert best["params"]["x"] == pytest.approx(0.3, abs=0.03)
    assert best["test"]["default"] == pytest.approx(7.5 * 1.49)
    assert best["test"]["gain"] == pytest.approx(1 - 1 / 1.49, abs=0.002)
    assert (best["test"]["pairs"], best["test"]["p_adjusted"]) == (6, 2 / 64)
    rows = rows_of(serial.folder)
    assert 40 < sum(row["phase"] == "train" for row in rows) <= 50
    tested = {
        label: {
            (r["instance"], r["seed"]) for r in rows if (r["phase"], r["label"]) == ("test", label)
        }
        for label in ("tuned", "default")
    }
    assert tested["tuned"] == tested["default"] and len(tested["tuned"]) == 12
    assert rows[0]["class"] == "'=only <b>$"
    assert (
        optuna.load_study(
            study_name="=only <b>$", storage=f"sqlite:///{serial.folder}/study.db"
        ).best_params
        == best["params"]
    )
    page = (serial.folder / "report.html").read_text()
    assert "Its typical gain is +32.9 %" in page and "=only &lt;b&gt;$" in page


def test_a_parallel_study_killed_again_and_again_equals_a_serial_one(
    study, serial, tmp_path, monkeypatch
):
    monkeypatch.setenv("PAUSE", "0.03")
    out, kept = tmp_path / "out", set()
    blows = [(3, signal.SIGKILL), (25, signal.SIGINT), (56, signal.SIGKILL)]
    for count, blow in blows:
        with start(tmp_path, "tune", study, "--out", out, "--jobs=2") as process:
            wait_until(lambda count=count: len(stored(out)) >= count)
            children = descendants(process.pid)
            process.send_signal(blow)
            assert "Traceback" not in process.communicate()[1]
        wait_until(lambda children=children: all_gone(children))
        assert kept <= stored(out)
        kept = stored(out)
        assert count > 25 or "Unfinished" in report(out).read_text()
    assert tune(study, out, jobs=2).classes == serial.classes
    assert kept <= stored(out) and rows_of(out) == rows_of(serial.folder)
    calls = Counter((tmp_path / "calls.log").read_text().splitlines())
    assert len(calls) == len(stored(out)) and calls.total() - len(calls) <= 3 * len(blows)


def test_a_full_disk_loses_nothing(study, serial, tmp_path, monkeypatch):
    add = Store.add

    def fill_up(store, rows):
        if len(store.rows) >= 20:
            store._connection.execute("PRAGMA max_page_count = 1")
        add(store, rows)

    with (
        monkeypatch.context() as patch,
        pytest.raises(InputError, match="disk is full; stored runs are kept"),
    ):
        patch.setattr(Store, "add", fill_up)
        tune(study, tmp_path / "out", jobs=2)
    kept = stored(tmp_path / "out")
    assert tune(study, tmp_path / "out", jobs=2).classes == serial.classes
    assert len(kept) >= 20 and kept <= stored(tmp_path / "out")


def test_runs_may_be_raised_and_nothing_else_changed(study, tmp_path):
    out = tmp_path / "out"
    (tmp_path / "file7").write_text("first")
    edit(study, '"i:1..3"', '"i:1..2", "file*"')
    tune(study, out)
    first = stored(out)
    edit(study, "runs = 50", "runs = 80")
    tune(study, out)
    assert first < stored(out) and 50 < sum(row["phase"] == "train" for row in rows_of(out)) <= 80
    assert sum(row["label"] == "tuned" for row in rows_of(out)) == 12
    for path, old, new, message in [
        (study, "runs = 80", "runs = 60", "not lowered"),
        (study, "high = 1.0", "high = 2.0", r"x.high changed from 1.0 to 2.0"),
        (tmp_path / "file7", "first", "second", "the content of .*file7 changed"),
    ]:
        edit(path, old, new)
        with pytest.raises(InputError, match=message):
            tune(study, out)
        edit(path, new, old)


def test_a_second_process_is_refused(study, tmp_path):
    def intrude(_):
        tune(study, tmp_path / "out")

    with pytest.raises(InputError, match="another process is running"):
        tune(study, tmp_path / "out", on_progress=intrude)


@pytest.mark.parametrize(
    "target",
    [
        'python = "target:unruly"',
        f"command = {json.dumps([sys.executable, 'target.py', 'it' + chr(39) + 's; $(text)', '{mode}'])}",
    ],
)
def test_runs_that_go_wrong_are_recorded_and_rank_last(study, tmp_path, target):
    edit(study, 'python = "target:run"', f"{target}\ntimeout = 1")
    edit(
        study,
        "x = { low = 0.0, high = 1.0, default = 1.0 }",
        'mode = { choices = ["fine", "crash", "hang", "nan", "silent", "best"], default = "fine" }',
    )
    (winner,) = tune(study, tmp_path / "out", jobs=2).classes.values()
    assert (winner.params, winner.test.gain) == ({"mode": "best"}, pytest.approx(0.5))
    stops = {
        row["param_mode"]: row["stop"]
        for row in rows_of(tmp_path / "out")
        if row["status"] == "failed"
    }
    assert stops == {
        "crash": "crashed",
        "hang": "timeout",
        "nan": "not_finite",
        "silent": "no_number",
    }
    page = (tmp_path / "out/report.html").read_text()
    assert "&lt;script&gt;said" in page and "<script>" not in page


def test_a_broken_target_stops_the_study_and_can_be_mended(study, serial, tmp_path):
    edit(tmp_path / "target.py", "    time.sleep(float", "    1 / 0\n    time.sleep(float")
    with pytest.raises(InputError, match=r"first 3 runs all failed.*ZeroDivisionError"):
        tune(study, tmp_path / "out", jobs=2)
    edit(tmp_path / "target.py", "    1 / 0\n", "")
    assert tune(study, tmp_path / "out", jobs=2).classes == serial.classes
