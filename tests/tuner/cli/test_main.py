"""A quick start, and one line for each kind of bad argument."""

import subprocess
import sys

import pytest


def test_help_imports_nothing_heavy():
    script = "import sys; from tuner.cli.main import *; build_parser().format_help(); print('numpy' in sys.modules)"
    assert (
        subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True, check=True
        ).stdout
        == "False\n"
    )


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
        ("select --n 5 --m 5 --ratio .3", "--k is missing"),
        ("select --n 5 --m 5 --k 1 --budget 3", "--budget needs an instance"),
        ("solve a9-9-1 --ratio .3 --method exact --params tuned", "--params tuned: holds"),
        ("select a9-9-1 --ratio .3 --among exact,cmsa_x", "unknown method 'cmsa_x'"),
        ("replicate --only z*", "matches none"),
        ("report .", "not a study folder"),
    ],
)
def test_bad_arguments(refused, arguments, message):
    assert message in refused(*arguments.split())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve a9-9-1 --ratio .3 --work 1 --time 60", "--time: not allowed with argument --work"),
        ("solve a9-9-1 --ratio .3 --work 0", "work limit must be above 0"),
        ("solve a9-9-1 --ratio .3 --work -1", "work limit must be above 0"),
        ("solve a9-9-1 --ratio .3 --work nan", "units, not nan"),
        ("solve a9-9-1 --ratio .3 --work 1e30", "at most 10,000,000 units"),
        ("solve a9-9-1 --ratio .3 --work 1 --method cmsa_s", "solver=scip cannot be counted"),
        (
            "solve a9-9-1 --ratio .3 --work 1 --params tuned --set solver=scip",
            "solver=scip cannot be counted",
        ),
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
