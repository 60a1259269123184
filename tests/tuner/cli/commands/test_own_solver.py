"""Whole studies of a user's own solver, with the habits that real ones have."""

import json

import pytest

from tests.studies import rows_of

pytestmark = pytest.mark.filterwarnings("always")

STUDY = """
runs = 30
[target]
command = ["sh", "solver.sh", "{x}", "{instance}"]
KEYS
[space]
x = { levels = [1, 2, 3], default = 2 }
[[class]]
name = "all"
train = ["case:1..4"]
test = ["case:11..16"]
"""
MINIMIZE = 'direction = "minimize"\n'


@pytest.fixture
def study(tmp_path, monkeypatch):
    """Write a study of a script, and give the arguments that tune it."""
    monkeypatch.chdir(tmp_path)

    def write(script, keys=MINIMIZE):
        (tmp_path / "solver.sh").write_text(script)
        (tmp_path / "study.toml").write_text(STUDY.replace("KEYS", keys))
        return ["tune", "study.toml", "--out=out", "--jobs=1"]

    return write


def best(folder):
    return json.loads((folder / "out/best.json").read_text())["classes"]["all"]


def test_the_number_that_is_taken_and_the_direction_are_said(study, printed, tmp_path):
    output = printed(*study("echo $((100 - $1)) $1", keys=""))

    assert output.err.count("holds several numbers: of '98 2' the last, 2, is taken") == 1
    assert "gives no direction, so its score is maximised" in output.err
    assert "maximising the score of sh" in output.err
    assert "higher is better" in output.out
    assert "holds several numbers" in (tmp_path / "out/report.html").read_text()


def test_a_default_that_fails_everywhere_stops_a_study_that_can_then_be_mended(
    study, command, printed, tmp_path
):
    script = "echo cost $((100 - $1)) in $1 s; [ $1 = 1 ] || exit 10"

    stopped = command(*study(script))

    assert stopped.returncode == 2
    assert "the default fails everywhere" in stopped.stderr
    assert "exit status 10, which is not in success = [0]" in stopped.stderr

    printed(*study(script, MINIMIZE + "success = [0, 10]\nscore = 'cost (\\S+)'"))
    assert (best(tmp_path)["params"], best(tmp_path)["test"]["tuned"]) == ({"x": 3}, 97)


def test_scores_that_never_differ_get_a_warning(study, printed):
    assert "every run scores the same" in printed(*study("echo ${2#*:}")).err


def test_runs_that_fail_by_an_unclear_score_get_a_warning(study, printed):
    notes = printed(*study("[ $1 = 2 ] && echo cost 950 || echo cost 1,204")).err

    assert "could not be read" in notes
    assert "1,204 may be 1204 or 1.204" in notes


def test_a_search_that_mostly_fails_gets_a_warning(study, printed):
    notes = printed(*study("[ $1 = 2 ] || exit 4; echo 5")).err

    assert "runs failed, and the report lists them" in notes
    assert "exit status 4" in notes


def test_a_cutoff_that_no_run_meets_is_named(study, printed):
    keys = 'objective = "runtime"\ntimeout = 0.01\ndeterministic = true'

    assert "every run timed out" in printed(*study("while :; do :; done", keys)).err


def test_try_shows_one_run_and_writes_nothing(study, printed, command, refused, tmp_path):
    lines = printed(*study("echo working; echo cost 7$1"), "--dry-run", "--try").out.splitlines()

    assert lines[1:3] == ["The default (x=2) on case:1:", "command  sh solver.sh 2 case:1"]
    assert lines[4:7] == ["output   | working", "         | cost 72", "score    72, to minimize"]
    assert not (tmp_path / "out").exists()

    failed = command(*study("echo oops; exit 3"), "--dry-run", "--try")
    assert (failed.returncode, "| oops" in failed.stdout) == (2, True)
    assert "the default failed (crashed): exit status 3" in failed.stderr

    assert "needs --dry-run" in refused(*study(""), "--try")


def test_a_study_for_speed_caps_its_search_and_never_its_test(study, printed, tmp_path):
    # x = 1 never ends, and x = 3 has nothing to do.
    script = """
    while [ $1 = 1 ]; do :; done
    [ $1 = 3 ] || awk 'BEGIN { for (i = 0; i < 4e5; i++) sum += i }'
    """
    arguments = study(script, 'objective = "runtime"\ntimeout = 0.7\ndeterministic = true')

    output = printed(*arguments).out

    rows = rows_of(tmp_path / "out")
    assert {(row["phase"], row["param_x"]) for row in rows if row["stop"] == "capped"} == {
        ("train", "1")
    }
    assert (best(tmp_path)["params"], best(tmp_path)["verdict"]) == ({"x": 3}, "better")
    assert best(tmp_path)["test"]["speedup"] > 1
    assert "speed-up" in output
    assert "were capped" in (tmp_path / "out/report.html").read_text()

    assert printed(*arguments).out == output
    assert rows_of(tmp_path / "out") == rows
