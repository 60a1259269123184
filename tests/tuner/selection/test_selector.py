"""Training, saving and asking a selector, and measuring for one."""

import csv
import json

import numpy as np
import pytest

from tests.conftest import ROOT
from tuner import InputError, Selector, measure, select, train
from tuner.cli.main import main
from tuner.nrp.experiments.measurement import read_measurement
from tuner.nrp.selection.tables import read_evidence
from tuner.selection.logistic import LogisticDuels
from tuner.selection.validation import random_folds


@pytest.fixture(autouse=True)
def fewer_folds(monkeypatch, request):
    if "shipped" not in request.node.name:
        monkeypatch.setattr("tuner.api.train.OUTER_FOLDS", 3)


def write_tables(folder, score, count=90, seed=1, gaps=0.0):
    """Two methods, each run twice on each instance, and three features of which the first may matter."""
    rng = np.random.default_rng(seed)
    features = rng.random((count, 3))
    cells = [
        [f"i{i}", *("" if rng.random() < gaps else value for value in row)]
        for i, row in enumerate(features)
    ]
    runs = [
        [f"i{i}", method, score(row[0], method, rng)]
        for i, row in enumerate(features)
        for method in ("low", "high") * 2
        if rng.random() >= 3 * gaps
    ]
    for name, rows in (
        ("features", [["instance", "x", "y", "z"], *cells]),
        ("runs", [["instance", "method", "score"], *runs]),
    ):
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    return {"runs": folder / "runs.csv", "features": folder / "features.csv"}


def planted(x, method, rng):
    return 10 * ((x < 0.5) == (method == "low")) + rng.normal()


@pytest.mark.parametrize("minimize", [False, True])
def test_finds_a_planted_rule_despite_missing_features_and_runs(tmp_path, minimize):
    selector = train(**write_tables(tmp_path, planted, gaps=0.05), minimize=minimize)
    assert selector.assessment.beats_best_single and selector.assessment.gap_closed > 0.75
    selector.save(tmp_path / "selector.json")
    for each in (selector, Selector.load(tmp_path / "selector.json")):
        choices = [each.choose({"x": x, "y": 0.5}) for x in (0.2, 0.8)]
        assert [choice.method for choice in choices] == ["low", "high"][:: -1 if minimize else 1]
        assert choices[0].ranking[0]["regret"] < 3 < 7 < choices[0].ranking[1]["regret"]
    assert selector.choose({"x": 7}).warnings[0].startswith("x = 7 lies outside")


@pytest.mark.parametrize("seed", range(3))
def test_claims_nothing_on_noise(tmp_path, seed):
    selector = train(**write_tables(tmp_path, lambda x, method, rng: rng.normal(), seed=seed))
    assert not selector.assessment.beats_best_single
    assert {selector.choose({"x": x}).method for x in np.linspace(0, 1, 9)} == {
        selector.assessment.best_single
    }


def test_minimises_regret_and_not_mistakes(tmp_path):
    def score(
        x, method, rng
    ):  # below 0.5, "low" wins by 1 in four runs of five, and loses 50 in the fifth
        return 0 if method == "high" else 20 if x > 0.5 else 1 if rng.random() < 0.8 else -50

    selector = train(**write_tables(tmp_path, score, count=150))
    assert (
        np.mean(
            [
                selector.choose({"x": x, "y": x, "z": 1 - x}).method == "high"
                for x in np.linspace(0, 0.4, 20)
            ]
        )
        > 0.8
    )


def test_folds_never_split_an_instance():
    instances = list("abcdefghijkl") * 3
    assert len(set(zip(instances, random_folds(instances, 4, 1), strict=True))) == 12


def test_a_table_from_a_spreadsheet_reads_like_a_clean_one(tmp_path):
    tables = write_tables(tmp_path, planted, count=20)
    clean = train(**tables).assessment
    for path in tables.values():
        header, body = path.read_text().replace(",", ";").replace(".", ",").split("\n", 1)
        path.write_text(
            f"My runs\n\n{header.upper()};\n;;\n{body}", encoding="utf-16", newline="\r\n"
        )
    assert train(**tables).assessment == clean


def test_names_match_however_their_accents_are_stored_and_a_stray_capital_is_pointed_out(tmp_path):
    (runs := tmp_path / "runs.csv").write_text(
        "instance,method,score\ne\u0301,tabu,1\n\u00e9,TABU,2", encoding="utf-8"
    )
    (features := tmp_path / "features.csv").write_text("instance,x\ne\u0301,5", encoding="utf-8")
    with pytest.warns(
        UserWarning, match="runs.csv, line 3: 'TABU' and 'tabu' differ only in letter case"
    ):
        evidence, _ = read_evidence(runs, features, False)
    assert (evidence.scores.tolist(), evidence.features.tolist()) == ([[2, 1]], [[5]])


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("runs", "score", "value", "runs.csv, header: has no column 'score'"),
        ("runs", "i1,low,", "i1,low,x", "runs.csv, line 6: the score 'x"),
        ("features", "i2,", "other,", "runs.csv, line 10: the instance 'i2' has no features"),
        ("features", "i2,", "i1,", "features.csv, line 4: duplicate instance 'i1'"),
    ],
)
def test_bad_tables(refused, tmp_path, table, old, new, message):
    path = write_tables(tmp_path, planted)[table]
    path.write_text(path.read_text().replace(old, new))
    assert message in refused("train", "runs.csv", "--features=features.csv", "--out=s.json")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:-20], "damaged or not JSON"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "from a newer cmsa-tuner"),
        (lambda text: text.replace('"scores": [[', '"scores": [[1, '), "is damaged"),
        (lambda text: '{"format": 1}', "is not a selector"),
    ],
)
def test_bad_selector_files(tmp_path, damage, message):
    (tmp_path / "s.json").write_text(damage((ROOT / "tuner/data/selector.json").read_text()))
    with pytest.raises(InputError, match=f"s.json.*{message}"):
        Selector.load(tmp_path / "s.json")


def test_a_tie_goes_to_the_quicker_method(tmp_path):
    lines = [
        "phase,instance,time,label,method,score,seconds,feature_n,feature_m,feature_k,feature_ratio,feature_requests"
    ]
    for n in range(100, 4100, 100):
        lines.append(f"measure,i{n},10,exact,exact,100000,{1 if n < 2000 else 9},{n},50,5,0.3,4")
        lines.append(f"measure,i{n},10,guided,guided,100005,5,{n},50,5,0.3,4")
    (tmp_path / "runs.csv").write_text("\n".join(lines))
    selector = train(tmp_path / "runs.csv")
    choices = [select(n=n, m=50, k=5, ratio=0.3, time=10, model=selector) for n in (500, 3500)]
    assert [(choice.method, choice.ranking[0]["regret"]) for choice in choices] == [
        ("exact", 0),
        ("guided", 0),
    ]


def test_smooth_duels_leave_a_method_before_its_rare_failures_outweigh_its_wins():
    rng = np.random.default_rng(1)
    size = rng.random(800)
    fails = rng.random(800) < (size - 0.4).clip(
        0
    )  # from 0.45 on this costs more than the steady method's 5 %
    losses = np.column_stack([fails * 1.0, ~fails * 0.05, np.full(800, 2.0)])
    inputs = np.column_stack([size, np.full(800, 3.0), np.full(800, np.nan)])
    queries = np.array([[0.2, 3, 1], [0.7, 99, np.nan]])
    assert LogisticDuels(inputs, losses, 1).preferences(queries).argsort().tolist() == [
        [0, 1, 2],
        [1, 0, 2],
    ]


def test_among_the_papers_methods_the_whole_mip_is_chosen_only_within_reach():
    among = ["exact", "cmsa_r", "cmsa_s"]
    assert select(n=2000, m=400, k=900, ratio=0.3, time=2, among=among).method == "exact"
    for n in (20_000, 120_000, 10**7):
        assert select(n=n, m=n * 3 // 4, k=n // 5, ratio=0.3, among=among).method != "exact"


def test_the_shipped_selector_is_the_one_that_the_committed_runs_give():
    rebuilt, shipped = train(ROOT / "studies/results/selector/runs.csv"), Selector.load()
    assert rebuilt.fingerprint == shipped.fingerprint
    for ours, theirs in zip(rebuilt.assessments, shipped.assessments, strict=True):
        assert (ours.best_single, ours.beats_best_single) == (
            theirs.best_single,
            theirs.beats_best_single,
        )
        assert ours.best_single_regret == pytest.approx(theirs.best_single_regret)
    for n in (300, 5000, 100_000):
        query = {"n": n, "m": n // 2, "k": n // 5, "ratio": 0.3, "time": 2}
        assert rebuilt.choose(query) == shipped.choose(query)


def test_among_judges_those_methods_alone(capsys):
    main(
        [
            "select",
            "--n=900000",
            "--m=90000",
            "--k=24000",
            "--ratio=0.3",
            "--among=exact,cmsa_r,cmsa_s",
            "--json",
        ]
    )
    out, err = capsys.readouterr()
    answer = json.loads(out)
    assert sorted(row["method"] for row in answer["ranking"]) == ["cmsa_r", "cmsa_s", "exact"]
    assert answer["ranking"][0]["regret"] < 0.1  # against guided it would be far more
    assert f"--method {answer['method']}" in answer["command"] and "n = 900,000 lies outside" in err


MEASURE = """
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


def test_measuring_resumes_and_its_runs_train_a_selector(tmp_path):
    (tmp_path / "m.toml").write_text(MEASURE)
    ratios = sorted(
        task.source.options["ratio"] for task in read_measurement(tmp_path / "m.toml").tasks[8::2]
    )
    assert all(
        0.1 + 0.1 * i - 0.005 <= ratio <= 0.2 + 0.1 * i + 0.005 for i, ratio in enumerate(ratios)
    )
    table = (measure(tmp_path / "m.toml", tmp_path / "out") / "runs.csv").read_text()
    assert (measure(tmp_path / "m.toml", tmp_path / "out") / "runs.csv").read_text() == table
    selector = train(tmp_path / "out/runs.csv")
    assert (
        selector.assessment.cases,
        selector.assessment.instances,
        selector.assessment.best_single_regret,
    ) == (
        12,
        10,
        0,
    )
    assert select("c14-6-3:9", ratio=0.5, among=["brief"], model=selector).params["sweeps"] == 50
