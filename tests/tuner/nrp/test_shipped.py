"""The shipped parameters are the committed studies' winners, and reach the instances that they were tuned for."""

import json
import shutil

import pandas as pd
import pytest

from benchmarks.shipping import STUDIES, shipped_document
from cmsa.methods import resolve
from tests.conftest import ROOT
from tuner import InputError, measure, replicate, solve
from tuner.nrp.paper import RATIOS, paper_instances
from tuner.nrp.shipped import WINNER_FILES
from tuner.nrp.winners import SHIPPED, read_winners


@pytest.mark.parametrize(
    ("method", "name", "ratio"), [("cmsa", "f-0.7", 0.7), ("guided", "f-0.3", 0.3)]
)
def test_solve_takes_the_shipped_parameters_of_the_nearest_class(method, name, ratio):
    shipped = json.loads(WINNER_FILES[method].read_text())
    assert shipped == shipped_document(method)
    result = solve("x40-36-36", ratio=ratio, method=method, tuned=SHIPPED, iterations=1)
    assert result.params.items() >= shipped["classes"][name]["params"].items()


def test_only_winners_that_held_are_shipped():
    shipped, found = (
        read_winners(SHIPPED).params,
        read_winners(STUDIES / "tuned-flow/best.json").without_recommendations().params,
    )
    assert [name for name in found if shipped[name] != found[name]] == ["a-0.3", "e-0.3"]
    assert resolve("cmsa", shipped["a-0.3"]) == resolve("cmsa_s", {"solver": "flow"})


@pytest.mark.parametrize(("n", "name"), [(400, "dense"), (1000, "dense-large")])
def test_a_dense_instance_finds_the_class_of_its_size(n, name):
    features = {"n": n, "m": n, "k": 0, "ratio": 0.75, "requests": n / 10}

    assert read_winners(SHIPPED, "guided").nearest_class(features) == name


@pytest.mark.parametrize("ratio", RATIOS)
def test_each_of_the_papers_instances_finds_its_own_class(ratio):
    winners = read_winners(SHIPPED)
    for name in paper_instances():
        n, m, k = map(int, name[1:].split("-"))
        assert (
            winners.nearest_class({"n": n, "m": m, "k": k, "ratio": ratio, "requests": 4})
            == f"{name[0]}-{ratio}"
        )


def test_a_released_replication_resumes_with_what_was_shipped_then(tmp_path):
    shutil.copy(
        ROOT / "tests/promises/released/replication-early/runs.sqlite", tmp_path / "runs.sqlite"
    )  # made by commit 199c6be
    with pytest.warns(UserWarning, match="keeps an earlier release's tuned and auto"):
        replicate(["c40-12-8"], tmp_path, time=0.5, runs=2)
    runs = pd.read_csv(tmp_path / "runs.csv")
    assert len(runs) == 20
    assert (runs.filter(like="param_").groupby([runs.label, runs.ratio]).nunique() <= 1).all(
        axis=None
    )
    assert runs[runs.label == "tuned"].groupby("ratio").param_n_a.last().to_dict() == {
        0.3: 17,
        0.7: 2,
    }


def test_a_measurement_resumes_with_former_winners_but_not_with_others(tmp_path):
    def run(params, repeats):
        (tmp_path / "m.toml").write_text(
            f'repeats = {repeats}\nmethod = [{{ params = "{params}" }}]\n'
            'class = [{ name = "c", instances = ["c40-12-8"], ratio = 0.3, time = 0.2 }]'
        )
        return pd.read_csv(measure(tmp_path / "m.toml", tmp_path / "out") / "runs.csv")

    run(ROOT / "tuner/data/former/best-1.json", 1)
    with pytest.warns(UserWarning, match="keeps an earlier release's tuned-cmsa"):
        assert list(run(SHIPPED, 2).param_n_a) == [17, 17]
    with pytest.raises(InputError, match="another study"):
        run(ROOT / "tuner/data/best.json", 2)
