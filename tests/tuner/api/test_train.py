"""Training a selector, from any table of scores and from a measurement's runs."""

import logging

import numpy as np
import pytest

from tests.conftest import ROOT
from tests.tuner.selection.planted import planted_score, write_tables
from tuner import InputError, Selector, measure, select, train
from tuner.api.measure import read_measurement

MEASURED_RUNS = ROOT / "studies/results/selector/runs.csv"

MEASUREMENT = """
[[method]]
method = "exact"
[[method]]
label = "brief"
method = "guided"
params = { sweeps = 50 }
[[class]]
name = "listed"
instances = ["c14-6-3:1..2"]
ratio = [0.3, 0.6]
time = 60
[[sample]]
points = 8
n = [6, 14]
time = 60
"""


@pytest.fixture(autouse=True)
def fewer_folds(monkeypatch):
    monkeypatch.setattr("tuner.api.train.OUTER_FOLDS", 3)


@pytest.mark.parametrize(
    ("minimize", "expected"), [(False, ["low", "high"]), (True, ["high", "low"])]
)
def test_finds_a_planted_rule_despite_missing_features_and_runs(tmp_path, minimize, expected):
    tables = write_tables(tmp_path, planted_score, gaps=0.05)

    selector = train(**tables, minimize=minimize)
    selector.save(tmp_path / "selector.json")

    assert selector.assessment.beats_best_single
    assert selector.assessment.gap_closed > 0.75
    assert selector.choose({"x": 7}).warnings[0].startswith("x = 7 lies outside")

    for each in (selector, Selector.load(tmp_path / "selector.json")):
        choices = [each.choose({"x": x, "y": 0.5}) for x in (0.2, 0.8)]
        chosen, other = choices[0].ranking

        assert [choice.method for choice in choices] == expected
        assert chosen["regret"] < 3
        assert other["regret"] > 7


@pytest.mark.parametrize("seed", range(3))
def test_claims_nothing_on_noise(tmp_path, seed):
    tables = write_tables(tmp_path, lambda x, method, rng: rng.normal(), seed=seed)

    selector = train(**tables)
    chosen = {selector.choose({"x": x}).method for x in np.linspace(0, 1, 9)}

    assert not selector.assessment.beats_best_single
    assert chosen == {selector.assessment.best_single}


def test_minimises_regret_and_not_mistakes(tmp_path):
    def score(x, method, rng):
        """Below 0.5, "low" wins by 1 in four runs of five, and loses 50 in the fifth."""
        if method == "high":
            return 0
        if x > 0.5:
            return 20

        return 1 if rng.random() < 0.8 else -50

    selector = train(**write_tables(tmp_path, score, count=150))
    chosen = [selector.choose({"x": x, "y": x, "z": 1 - x}).method for x in np.linspace(0, 0.4, 20)]

    assert chosen.count("high") / len(chosen) > 0.8


def test_a_table_from_a_spreadsheet_reads_like_a_clean_one(tmp_path):
    tables = write_tables(tmp_path, planted_score, count=20)
    clean = train(**tables).assessment

    for path in tables.values():
        european = path.read_text().replace(",", ";").replace(".", ",")
        header, body = european.split("\n", 1)
        saved = f"My runs\n\n{header.upper()};\n;;\n{body}"
        path.write_text(saved, encoding="utf-16", newline="\r\n")

    assert train(**tables).assessment == clean


def test_a_tie_goes_to_the_quicker_method_and_the_log_names_the_family(tmp_path, caplog):
    features = "feature_n,feature_m,feature_k,feature_ratio,feature_requests"
    lines = [f"phase,instance,time,label,method,score,seconds,{features}"]
    for n in range(100, 4100, 100):
        exact_seconds = 1 if n < 2000 else 9
        lines.append(f"measure,i{n},10,exact,exact,100000,{exact_seconds},{n},50,5,0.3,4")
        lines.append(f"measure,i{n},10,guided,guided,100005,5,{n},50,5,0.3,4")
    (tmp_path / "runs.csv").write_text("\n".join(lines))

    with caplog.at_level(logging.DEBUG, logger="tuner"):
        selector = train(tmp_path / "runs.csv")
    small = select(n=500, m=50, k=5, ratio=0.3, time=10, model=selector)
    large = select(n=3500, m=50, k=5, ratio=0.3, time=10, model=selector)

    assert (small.method, small.ranking[0]["regret"]) == ("exact", 0)
    assert (large.method, large.ranking[0]["regret"]) == ("guided", 0)
    assert f"chose the {selector.assessment.family} family" in caplog.text


def test_messages_name_pythons_arguments():
    with pytest.raises(InputError, match="so give them with `features`"):
        train(ROOT / "examples/selector/runs.csv")

    with pytest.raises(InputError, match="so leave out `minimize`"):
        train(MEASURED_RUNS, minimize=True)


def test_the_shipped_selector_is_the_one_that_the_committed_runs_give():
    rebuilt = train(MEASURED_RUNS)
    shipped = Selector.load()

    assert rebuilt.fingerprint == shipped.fingerprint

    for ours, theirs in zip(rebuilt.assessments, shipped.assessments, strict=True):
        assert ours.best_single == theirs.best_single
        assert ours.beats_best_single == theirs.beats_best_single
        assert ours.best_single_regret == pytest.approx(theirs.best_single_regret)

    for n in (300, 5000, 100_000):
        query = {"n": n, "m": n // 2, "k": n // 5, "ratio": 0.3, "time": 2}
        assert rebuilt.choose(query) == shipped.choose(query)


def test_a_measurements_sample_has_a_ratio_in_each_stratum(tmp_path):
    study = tmp_path / "m.toml"
    study.write_text(MEASUREMENT)

    sampled_tasks = read_measurement(study).tasks[8::2]
    ratios = sorted(task.source.options["ratio"] for task in sampled_tasks)

    for stratum, ratio in enumerate(ratios):
        low = 0.1 + 0.1 * stratum
        assert low - 0.005 <= ratio <= low + 0.1 + 0.005  # ratios are rounded to 0.01


def test_measuring_resumes_and_its_runs_train_a_selector(tmp_path):
    study = tmp_path / "m.toml"
    study.write_text(MEASUREMENT)

    runs = measure(study, tmp_path / "out") / "runs.csv"
    table = runs.read_text()
    assert (measure(study, tmp_path / "out") / "runs.csv").read_text() == table

    selector = train(runs)
    assessment = selector.assessment
    choice = select("c14-6-3:9", ratio=0.5, among=["brief"], model=selector)

    assert (assessment.cases, assessment.instances) == (12, 10)
    assert assessment.best_single_regret == 0
    assert choice.params["sweeps"] == 50
