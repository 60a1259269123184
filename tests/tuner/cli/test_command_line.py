"""The contract of the commands, and one line for each kind of bad input."""

import json
import subprocess
import sys

import pytest

import tuner
from tests.conftest import ROOT

STUDY = (ROOT / "tests/sound-study.toml").read_text()
KEYS = {
    "value",
    "cost",
    "budget",
    "bound",
    "gap",
    "status",
    "stop",
    "method",
    "params",
    "seconds",
    "iterations",
    "customers",
    "requirements",
}


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["--method=exact", "--set", "solver=highs"],
        ["--params=tuned", "--iterations=1", "--plot=p.png"],
    ],
)
def test_solve_prints_one_json_document_that_an_outside_checker_accepts(command, tmp_path, flags):
    assert command("generate", "a40-30-12:3", "-o", "in.txt").returncode == 0
    done = command("solve", "in.txt", "--ratio", "0.4", "--json", *flags)
    answer = json.loads(done.stdout)
    assert answer.keys() >= KEYS and ("auto chose" in done.stderr) == (not flags)
    best = tuner.solve("a40-30-12:3", ratio=0.4, method="exact").value
    assert 0 < answer["value"] <= best and (answer["status"] == "optimal") == (
        answer["bound"] == answer["value"]
    )
    assert "--plot=p.png" not in flags or (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    if (checker := ROOT.parent / "shared/check.py").exists():
        line = [sys.executable, checker, tmp_path / "in.txt", "--ratio=0.4", f"--known={best}"]
        subprocess.run(line, input=done.stdout, text=True, check=True)


def test_help_imports_nothing_heavy():
    script = "import sys; from tuner.cli.main import *; build_parser().format_help(); print('numpy' in sys.modules)"
    assert (
        subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True, check=True
        ).stdout
        == "False\n"
    )


def test_every_public_name_exists():
    assert [getattr(tuner, name).__name__ for name in tuner.__all__] == tuner.__all__


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve nothing.txt --ratio 0.3", "nothing.txt: no such file"),
        ("solve a9-9-1", "give a ratio or a budget"),
        ("solve a9-9-1 --ratio 1.5", "between 0 and 1, not 1.5"),
        ("solve a9-9-1 --ratio nan", "between 0 and 1"),
        ("solve a9-9-1 --budget -1", "the budget must be"),
        ("solve a9-9-1 --ratio .3 --time 0", "time limit must be above 0"),
        ("solve a9-9-1 --ratio .3 --seed -1", "seed must be at least 0"),
        ("solve a9-9-1 --ratio .3 --method gided", "did you mean 'guided'"),
        ("solve a9-9-1 --ratio .3 --method cmsa --set agemax=1", "did you mean 'age_max'"),
        ("solve a9-9-1 --ratio .3 --method cmsa --set n_a=2.5", "n_a must be a whole number"),
        (
            "solve a9-9-1 --ratio .3 --method cmsa_s --set component=requirements",
            "use the method cmsa",
        ),
        ("solve a9-9-1 --ratio .3 --params tuned --class a-03", "did you mean 'a-0.3'"),
        ("solve a9-9-1 --ratio .3 --plot no/p.png", "its folder does not exist"),
        ("solve a9-9-1 --ration .3", "did you mean --ratio"),
        ("select --n 5 --m 5 --ratio .3", "k is missing"),
        ("select a9-9-1 --ratio .3 --among exact,cmsa_x", "unknown method 'cmsa_x'"),
        ("replicate --only z*", "matches none"),
        ("report .", "not a study folder"),
    ],
)
def test_bad_arguments(refused, arguments, message):
    assert message in refused(*arguments.split())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("runs =", "run =", "unknown key 'run'; did you mean 'runs'"),
        ("age_max =", "agemax =", "space: unknown key 'agemax'; did you mean 'age_max'"),
        ("default = 5", "default = 99", "space, n_a: the default 99 is outside its range"),
        ("low = 0,", "low = -1,", "space, age_max: cmsa: age_max must be a whole number from 0"),
        ("low = 0,", "low = 0.0,", "takes whole numbers"),
        ('"requirements",', '"requirement",', "did you mean 'requirements'"),
        ("ratio = 0.3", "ratio = 3", "class 'a-0.3': the budget ratio must be between 0 and 1"),
        ("ratio = 0.3", "", "class 'a-0.3': a1000-750-200:1: has no budget"),
        ("a1000-750-200:1..8", "data/*.txt", "class 'a-0.3', train: 'data/*.txt' matches no file"),
        (
            "a1000-750-200:101..112",
            "z1000-750-200:8..9",
            "z1000-750-200:8 is in both train and test",
        ),
        ("b1000-750-750:101..112", "a1000-750-200:2", "class 'a-0.3' trains on a1000-750-200:2"),
        ('"a1000-750-200:101..112"', '"a9-9-1", "b9-9-1:1"', "are the same instance"),
        ("runs = 130", "runs = 9", "that takes 16"),
        ("runs = 130", 'runs = "many"', "runs must be a whole number"),
        ("[target]", "[target", "is not valid TOML"),
        ("[target]", "[[forbidden]]\nn_a = 5\n[target]", "is forbidden"),
    ],
)
def test_bad_studies_are_refused_before_anything_is_written(refused, tmp_path, old, new, message):
    (tmp_path / "study.toml").write_text(STUDY.replace(old, new))
    line = refused("tune", "study.toml")
    assert "study.toml" in line and message in line
    assert not (tmp_path / "results").exists()


def test_a_dry_run_counts_and_warns_but_runs_nothing(command, tmp_path):
    (tmp_path / "study.toml").write_text(STUDY.replace("101..112", "101..106"), encoding="utf-16")
    done = command("tune", "study.toml", "--dry-run")
    assert "at most 284 runs and 0.0789 core-hours" in done.stdout
    assert "6 test instances are too few to show a gain; that takes 7" in done.stderr
    assert not (tmp_path / "results").exists()
