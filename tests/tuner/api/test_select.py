"""Asking the shipped selector."""

import json
import logging
import subprocess
import sys

import pytest

from tests.conftest import ROOT
from tuner import InputError, select, solve
from tuner.cli.main import main

PAPERS = ["exact", "cmsa_r", "cmsa_s"]


def test_among_the_papers_methods_the_whole_mip_is_chosen_only_within_reach():
    assert select(n=3000, m=600, k=1800, ratio=0.2, time=2, among=PAPERS).method == "exact"

    for n in (20_000, 120_000, 10**7):
        assert select(n=n, m=n * 3 // 4, k=n // 5, ratio=0.3, among=PAPERS).method != "exact"


def test_the_dense_parameters_are_chosen_only_for_large_dense_instances():
    large = select("j900-900-0:5,requests=120..150", ratio=0.75)
    small = select("j100-100-0:5,requests=5..15", ratio=0.75)

    assert (large.label, large.params["leeway"]) == ("tuned-guided", 5.212)
    assert large.ranking[0]["regret"] < 0.002 < large.ranking[1]["regret"]
    assert small.label == "guided"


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
        (None, "asks the cases near the query whether to leave guided", "guided"),
        (PAPERS, "asks the cases near the query whether to leave cmsa_s", "exact"),
    ],
)
def test_the_log_says_how_the_choice_was_made(caplog, among, reason, first):
    with caplog.at_level(logging.DEBUG, logger="tuner"):
        select(n=3000, m=600, k=1800, ratio=0.2, time=2, among=among)

    assert reason in caplog.text
    assert f"its ranking, with expected regrets: {first} (" in caplog.text


def test_the_shipped_selector_imports_no_heavy_library():
    program = (
        "import sys, tuner; tuner.solve('c14-6-3', ratio=0.3, work=1); "
        "tuner.select(n=900, m=500, k=90, ratio=0.3, among=['exact', 'tuned'], within=0.01); "
        "print(sorted({'pandas', 'sklearn'} & set(sys.modules)))"
    )

    printed = subprocess.check_output([sys.executable, "-c", program], text=True)

    assert printed.strip() == "[]"


def test_the_figures_depend_on_the_query_and_give_the_order():
    easy = select(n=500, m=100, k=100, ratio=0.3, time=2).ranking
    hard = select(n=40_000, m=30_000, k=8000, ratio=0.3, time=2).ranking

    for ranking in (easy, hard):
        regrets = [entry["regret"] for entry in ranking]
        assert regrets == sorted(regrets)
        assert all(each["interval"][0] <= each["regret"] <= each["interval"][1] for each in ranking)

    assert next(each["regret"] for each in easy if each["method"] == "exact") < 0.01
    assert next(each["regret"] for each in hard if each["method"] == "exact") > 0.9


def test_the_choice_among_the_papers_three_is_in_every_answer():
    answers = []
    for sizes in ({"n": 3000, "m": 600, "k": 1800}, {"n": 40_000, "m": 30_000, "k": 8000}):
        answers.append(select(**sizes, ratio=0.2, time=2).among_paper)
        assert answers[-1] == select(**sizes, ratio=0.2, time=2, among=PAPERS).label

    assert answers == ["exact", "cmsa_s"]


def test_solve_takes_every_name_in_a_ranking_with_its_parameters():
    for entry in select("f40-36-36", ratio=0.3, time=1).ranking:
        choice = select("f40-36-36", ratio=0.3, time=1, among=[entry["method"]])

        result = solve("f40-36-36", ratio=0.3, time=1, iterations=1, method=entry["method"])

        assert (result.method, result.params) == (choice.method, result.params | choice.params)


def test_a_narrower_gap_takes_a_longer_limit(printed):
    line = ["select", "--n=20000", "--m=15000", "--k=14000", "--ratio=0.3", "--json"]
    wide, narrow = (json.loads(printed(*line, "--within", gap).out) for gap in (0.01, 0.0005))

    assert wide["time"] < narrow["time"] <= 60
    assert wide["ranking"][0]["regret"] <= 0.01
    assert narrow["command"].endswith(f"--time {narrow['time']:g}")
    assert "time" not in json.loads(printed(*line).out)


def test_what_within_cannot_answer_is_refused(refused):
    line = ["select", "a9-9-1", "--ratio=0.3"]
    former = ROOT / "tuner/data/former/selector-1.json"

    assert "0.001 is 0.1 %" in refused(*line, "--within=1")
    assert "--within needs the runs' progress" in refused(*line, "--within=0.1", "--model", former)
