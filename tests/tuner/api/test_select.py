"""Asking the shipped selector."""

import json
import logging
import subprocess
import sys

import pytest

from tuner import InputError, select
from tuner.cli.main import main

PAPERS = ["exact", "cmsa_r", "cmsa_s"]


def test_among_the_papers_methods_the_whole_mip_is_chosen_only_within_reach():
    assert select(n=2000, m=400, k=900, ratio=0.3, time=2, among=PAPERS).method == "exact"

    for n in (20_000, 120_000, 10**7):
        assert select(n=n, m=n * 3 // 4, k=n // 5, ratio=0.3, among=PAPERS).method != "exact"


def test_among_judges_those_methods_alone(capsys):
    line = "select --n=900000 --m=90000 --k=24000 --ratio=0.3 --among=exact,cmsa_r,cmsa_s --json"

    main(line.split())
    out, err = capsys.readouterr()
    answer = json.loads(out)

    assert sorted(entry["method"] for entry in answer["ranking"]) == sorted(PAPERS)
    assert answer["ranking"][0]["regret"] < 0.1  # against guided it would be far more
    assert f"--method {answer['method']}" in answer["command"]
    assert "n = 900,000 lies outside" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n": 5, "m": 5, "ratio": 0.3}, "`k` is missing; .* all of `n`, `m`, `k` and `ratio`"),
        ({"n": 5, "m": 5, "k": 1, "ratio": 2}, "^`ratio`: the budget ratio must be between"),
        ({"instance": "a9-9-1", "n": 5}, "give an instance or `n`, `m` and `k`, not both"),
        ({"instance": "a9-9-1", "ratio": 0.3, "among": ["exakt"]}, "^`among`: unknown method"),
    ],
)
def test_messages_name_pythons_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        select(**arguments)


@pytest.mark.parametrize(
    ("among", "reason", "first"),
    [
        (None, "falls back on guided, the best single method", "guided"),
        (PAPERS, "asks its logistic model, which beat cmsa_s", "exact"),
    ],
)
def test_the_log_says_how_the_choice_was_made(caplog, among, reason, first):
    with caplog.at_level(logging.DEBUG, logger="tuner"):
        select(n=2000, m=400, k=900, ratio=0.3, time=2, among=among)

    assert reason in caplog.text
    assert f"its ranking, with expected regrets: {first} (" in caplog.text


def test_solving_with_the_shipped_selector_imports_no_heavy_library():
    program = (
        "import sys, tuner; tuner.solve('c14-6-3', ratio=0.3, work=1); "
        "print(sorted({'pandas', 'sklearn'} & set(sys.modules)))"
    )

    printed = subprocess.check_output([sys.executable, "-c", program], text=True)

    assert printed.strip() == "[]"
