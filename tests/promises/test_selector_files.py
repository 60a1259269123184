"""Selectors and winners that a release saved give the answers that they gave."""

from dataclasses import asdict

import pytest

from tests.promises.stored import RELEASED, cut_to, read_json
from tuner import Selector, select, solve, train

SELECTORS = RELEASED / "selectors"

IS_FALLBACK = {"own": False, "table": False, "fallback": True}


def order_of(ranking):
    return [entry["method"] for entry in ranking]


@pytest.mark.parametrize("name", IS_FALLBACK)
def test_a_selector_gives_its_recorded_answers(name):
    selector = Selector.load(SELECTORS / f"{name}.json")
    recorded = read_json(SELECTORS / f"{name}-answers.json")

    assert selector.fingerprint == recorded["fingerprint"]
    for answer in recorded["answers"]:
        choice = selector.choose(answer["features"])

        assert (choice.method, choice.label) == (answer["method"], answer["label"])
        assert order_of(choice.ranking) == order_of(answer["ranking"])
        assert choice.params.items() >= answer["params"].items()
        assert choice.is_fallback == answer["is_fallback"] == IS_FALLBACK[name]
        assert len(choice.warnings) == len(answer["warnings"])


@pytest.mark.parametrize("name", IS_FALLBACK)
def test_a_selector_opens_whole(name, tmp_path):
    stored = read_json(SELECTORS / f"{name}.json")

    selector = Selector.load(SELECTORS / f"{name}.json")
    selector.save(tmp_path / "again.json")

    assessments = [asdict(assessment) for assessment in selector.assessments]
    assert cut_to(assessments, stored["assessments"]) == stored["assessments"]
    assert cut_to(read_json(tmp_path / "again.json"), stored) == stored


def test_select_takes_a_released_selector():
    for answer in read_json(SELECTORS / "own-answers.json")["answers"]:
        choice = select(**answer["features"], model=SELECTORS / "own.json")

        assert choice.label == answer["label"]


def test_train_takes_a_released_run_table():
    selector = train(RELEASED / "measure/runs.csv")

    assert selector.is_nrp
    assert (selector.assessment.methods, selector.assessment.cases) == (["cmsa_s", "exact"], 3)


def test_solve_takes_released_winners():
    result = solve("c30-14-4", ratio=0.3, tuned=RELEASED / "tune-method/best.json", iterations=1)

    assert (result.method, result.params["n_a"], result.params["age_max"]) == ("cmsa", 29, 0)
