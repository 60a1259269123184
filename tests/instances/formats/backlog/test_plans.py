"""A backlog's relations, ids and units, as they come out in a plan or a front."""

import csv
import json

import pytest

from tests.conftest import ROOT
from tests.instances.samples import BACKLOG
from tuner import load, solve
from tuner.cli.main import main


@pytest.mark.parametrize(
    ("budget", "plan", "value", "cost"),
    [
        (16, ["LOGIN", "SSO", "CASH"], 30, 16),
        (20.49, ["LOGIN", "SSO", "CASH"], 30, 16),
        (20.5, ["LOGIN", "PAY", "TAX"], 30.5, 20.5),
        (99, ["LOGIN", "SSO", "PAY", "TAX"], 50.5, 28.5),
    ],
)
def test_the_plan_keeps_all_three_relations_with_prerequisites_first(
    save, budget, plan, value, cost
):
    result = solve(save(BACKLOG), budget=budget)

    assert result.requirements == plan
    assert (result.value, result.cost, result.budget) == (value, cost, budget)
    assert result.status == "optimal"


def test_decimals_are_exact(save):
    backlog = save("id,cost,value\nA,0.1,0.1\nB,0.2,0.2\n")

    result = solve(backlog, budget=0.3)

    assert result.requirements == ["A", "B"]
    assert (result.value, result.cost) == (0.3, 0.3)


def test_the_printed_and_the_written_plan(save, tmp_path, capsys):
    plan = tmp_path / "plan.csv"

    status = main(["solve", str(save(BACKLOG)), "--budget=21", "-o", str(plan)])

    printed = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert status == 0
    assert "SSO Single sign-on 20 8" in printed
    assert "CASH Pay on delivery 10 3 excluded by PAY" in printed
    assert "cost 20.5 of 21" in printed

    _, *written = csv.reader(plan.read_text(encoding="utf-8-sig").splitlines())
    assert written == [
        ["LOGIN", "Sign in café", "5"],
        ["PAY", "'=Payments", "13"],
        ["TAX", "Tax rules", "2.5"],
    ]


def test_the_plan_never_overwrites_the_backlog(save, refused):
    save(BACKLOG, "backlog.csv")

    message = refused("solve", "backlog.csv", "--budget=21", "-o", "backlog.csv")

    assert "overwrite an input" in message


def test_the_example_front(command, tmp_path):
    backlog = ROOT / "examples/backlog.csv"
    customers = ROOT / "examples/customers.csv"
    plan = solve(load(backlog, customers=customers), budget=60, method="exact")

    outputs = ["--json", "-o", "f.csv", "--plot=f.svg"]
    done = command("front", backlog, "--customers", customers, *outputs)

    answer = json.loads(done.stdout)
    within_60 = [point for point in answer["points"] if point["cost"] <= 60]
    assert (answer["complete"], answer["share"]) == (True, 1)
    assert within_60[-1]["value"] == plan.value

    _, *written = (tmp_path / "f.csv").read_text().splitlines()
    assert len(written) == len(answer["points"])
