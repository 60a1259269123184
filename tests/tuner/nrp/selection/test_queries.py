"""Asking about each row of a table of features."""

import pytest

from tests.conftest import ROOT
from tuner import InputError, select, train
from tuner.nrp.selection.queries import choose_each, selector_for
from tuner.study.limits import Limit

EXAMPLE = ROOT / "examples/selector"
PAPERS = ["exact", "cmsa_r", "cmsa_s"]


@pytest.fixture(scope="module")
def foreign_file(tmp_path_factory):
    tables = {name: EXAMPLE / f"{name}.csv" for name in ("runs", "features", "folds")}
    path = tmp_path_factory.mktemp("foreign") / "selector.json"

    train(**tables, minimize=True).save(path)
    return path


def test_each_row_is_answered_as_if_alone_and_with_its_own_limit_if_it_has_one(tmp_path):
    table = tmp_path / "features.csv"
    table.write_text("instance,n,m,k,ratio,time\nsmall,2000,400,900,0.3,2\nbig,9000,7000,900,0.7,")

    choices = choose_each(selector_for(None), table, Limit(5), PAPERS)

    assert choices == {
        "small": select(n=2000, m=400, k=900, ratio=0.3, time=2, among=PAPERS),
        "big": select(n=9000, m=7000, k=900, ratio=0.7, time=5, among=PAPERS),
    }


def test_a_bad_row_is_named(refused, tmp_path):
    (tmp_path / "f.csv").write_text("instance,n,m,k,ratio\ngood,9,9,1,0.5\nbad,9,9,1,2")

    line = refused("select", "--features=f.csv")

    assert "f.csv, instance 'bad': --ratio: the budget ratio must be between 0 and 1" in line


def test_a_foreign_selector_answers_a_table_however_it_is_batched(foreign_file, monkeypatch):
    selector = selector_for(foreign_file)
    choices = choose_each(selector, EXAMPLE / "features.csv", Limit(60))

    monkeypatch.setattr("tuner.selection.ranking._BATCH_SIZE", 10)

    assert choose_each(selector, EXAMPLE / "features.csv", Limit(60)) == choices
    assert (choices["tour01"].method, choices["tour32"].method) == ("exact", "annealing")


def test_each_interface_says_its_own_way_to_ask_a_foreign_selector(refused, foreign_file):
    with pytest.raises(InputError, match=r"so it answers only `Selector\.choose`"):
        select("a9-9-1", ratio=0.3, model=foreign_file)

    line = refused("select", "a9-9-1", "--ratio=0.3", "--model", foreign_file)
    assert line.endswith("was trained on another table, so it answers only `select --features`\n")
