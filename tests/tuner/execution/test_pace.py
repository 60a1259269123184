"""The pace of timed runs, and the warning about it. Paces are given, so nothing here depends on the machine's."""

import csv
import os
import signal
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from tests.processes import descendants
from tuner import measure, report, solve
from tuner.execution.idle import close_idle_supervisors
from tuner.execution.pace import Probe, Reading
from tuner.execution.rows import Row
from tuner.reports.caveats import caveats

ROW = Row(
    "key",
    "c",
    "measure",
    "i",
    0.3,
    10,
    0.1,
    1,
    "exact",
    "exact",
    {},
    5,
    0.1,
    "feasible",
    "time",
    "0",
)
MEASURE = """
method = [{ method = "exact" }, { method = "cmsa_s" }]
class = [{ name = "c", instances = ["c14-6-3"], ratio = 0.3, time = 0.2 }]
"""


def rows_at(paces, **changes):
    return [replace(ROW, pace=pace, **changes) for pace in paces]


@pytest.mark.parametrize(
    ("speed", "cpu", "wall", "pace"),
    [
        (1.0, 10.0, 10.0, 1.0),
        (0.4, 10.0, 10.0, 0.4),  # a slower machine
        (1.0, 5.0, 10.0, 0.501),  # a busy one
        (0.5, 5.0, 10.0, 0.251),  # both
        (1.0, 20.0, 10.0, 1.0),  # two threads
        (1.0, 0.008, 0.016, 1.0),  # one lost time slice
    ],
)
def test_pace_is_the_speed_times_the_share_of_a_core(speed, cpu, wall, pace):
    probe = Probe(speed, Reading(cpu=3.0, wall=100.0))

    assert probe.pace_until(Reading(3.0 + cpu, 100.0 + wall)) == pytest.approx(pace, abs=0.0011)


@pytest.mark.skipif(not os.path.exists("/proc/self/stat"), reason="there is no /proc")  # noqa: PTH110
def test_a_reading_from_outside_agrees_with_the_process_own():
    before = Reading.now()
    outside = Reading.of_process(os.getpid())
    after = Reading.now()

    assert before.cpu - 0.05 <= outside.cpu <= after.cpu + 0.05


@pytest.mark.parametrize(
    ("rows", "warns"),
    [
        (rows_at([1.0, 0.8]), False),
        (rows_at([1.0, 0.79]), True),
        (rows_at([0.4, 0.45]), False),  # slow, but alike
        (rows_at([None, None, 0.5]), False),  # an older release stored the first two
        (rows_at([1.0] * 290 + [0.3] * 10), False),  # hiccups among short runs
        (rows_at([1.0] * 280 + [0.7] * 20), True),
        (rows_at([1.0] * 239 + [0.5], seconds=60), True),  # one long run
        (rows_at([1.0], phase="train") + rows_at([0.5], phase="train", cls="other"), False),
        (rows_at([1.0], phase="train") + rows_at([0.5], phase="test"), True),
        (rows_at([1.0]) + rows_at([0.5], cls="other"), True),
    ],
)
def test_a_study_warns_where_compared_runs_differ_by_more_than_a_quarter(rows, warns):
    assert len(caveats(rows)) == warns


def test_a_killed_run_has_a_pace_too():
    close_idle_supervisors()

    def freeze(_):
        for child in descendants():
            if "child import main" in " ".join(child.cmdline()):
                child.send_signal(signal.SIGSTOP)

    result = solve("b8000-6000-6000", ratio=0.3, method="cmsa_s", time=1, on_progress=freeze)

    assert (result.stop, result.work, result.repeatable) == ("killed", None, False)
    assert result.pace > 0


@pytest.mark.filterwarnings("always")
def test_the_warning_reaches_the_terminal_and_the_report(tmp_path, printed):
    (tmp_path / "m.toml").write_text(MEASURE)
    out = measure(tmp_path / "m.toml", tmp_path / "out", jobs=1)
    rows = list(csv.DictReader((out / "runs.csv").read_text().splitlines()))
    assert [float(row["pace"]) > 0 for row in rows] == [True, True]

    def set_paces(exact):
        with closing(sqlite3.connect(out / "runs.sqlite")) as connection, connection:
            connection.execute(
                "UPDATE runs SET pace = CASE label WHEN 'exact' THEN ? ELSE 1.0 END", [exact]
            )

    set_paces(0.9)
    assert "differ in pace" not in report(out).read_text()

    set_paces(0.5)
    done = printed("measure", tmp_path / "m.toml", "--out", out)

    warning = "Runs that are compared differ in pace by more than a quarter, from 0.50 to 1.00"
    assert f"warning: {warning}" in done.err
    assert warning in (out / "report.html").read_text()
    assert warning in (out / "report.md").read_text()
