"""Backlogs as people save them, Jira exports, and the plan."""

import csv
import json

import pytest

from tests.conftest import ROOT
from tuner import InputError, load, solve
from tuner.cli.main import main

CLEAN = """id,title,cost,value,requires,with,excludes
SSO,Single sign-on,8,20,LOGIN,,
LOGIN,Sign in café,5,,,,
PAY,=Payments,13,30.5,LOGIN,TAX,CASH
TAX,Tax rules,2.5,,,,
CASH,Pay on delivery,3,10,,,
"""
JIRA = """Summary,Issue key,Issue id,Votes,Custom field (Story Points),Custom field (Story point estimate),Inward issue link (Blocks),Inward issue link (Blocks),Outward issue link (Blocks)
"Checkout,
new",WEB-3,103,9,,3.0,WEB-1,OPS-7,
Basket,WEB-2,102,0,2.0,,,,WEB-3
Login,WEB-1,101,1,1.0,,,,
Search,WEB-4,104,4,,,,,
"""


@pytest.fixture
def save(tmp_path):
    def save(content, name="backlog.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.mark.filterwarnings("ignore:.*(Windows-1252|looks like a sum)")
@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        "Spring release, draft\n\n" + CLEAN.replace("\n", "\n,,,,,,\n\n"),
        CLEAN + "Total,,31.5,60.5,,,\n",
        "sep=,\n"
        + CLEAN.replace("id,title,cost", " ID , Title,COST").replace("20,LOGIN", "20.00,login"),
    ],
)
def test_a_backlog_as_people_save_it_is_the_same_backlog(save, content):
    clean, other = load(save(CLEAN, "clean.csv")), load(save(content, "export.txt"))
    assert (other.fingerprint, other.labels) == (clean.fingerprint, clean.labels)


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
    result = solve(save(CLEAN), budget=budget)
    assert (result.requirements, result.value, result.cost, result.budget, result.status) == (
        plan,
        value,
        cost,
        budget,
        "optimal",
    )


def test_decimals_are_exact(save):
    result = solve(save("id,cost,value\nA,0.1,0.1\nB,0.2,0.2\n"), budget=0.3)
    assert (result.requirements, result.value, result.cost) == (["A", "B"], 0.3, 0.3)


def test_customers_and_every_list_separator(save):
    customers = save('id,value,requests\nacme,7,"SSO, TAX;CASH  LOGIN"\n', "customers.csv")
    instance = load(save(CLEAN), customers=customers)
    assert instance.labels.customer_ids == ("SSO", "PAY", "CASH", "acme")
    assert instance.requests[instance.requests[:, 0] == 3, 1].tolist() == [0, 1, 3, 4]
    with pytest.raises(
        InputError, match=r"customers.csv, line 2: requests: unknown id 'SS0'; did you mean 'SSO'"
    ):
        load(save(CLEAN), customers=save("id,value,requests\nacme,7,SS0\n", "customers.csv"))


def test_a_jira_export(save):
    with pytest.raises(InputError, match="line 6: no estimate for WEB-4"):
        load(save(JIRA), columns={"value": "votes"})
    with pytest.warns(UserWarning, match=r"outside the file: OPS-7 \(from WEB-3\)"):
        instance = load(save(JIRA), columns={"value": "Votes"}, default_cost=4)
    assert solve(instance, budget=6).requirements == ["WEB-2", "WEB-1", "WEB-3"]
    assert solve(instance, budget=5).requirements == ["WEB-1", "WEB-4"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "TAX,Again,1,,,,\n", "line 7: duplicate id 'TAX', first seen on line 5"),
        (CLEAN.replace("20,LOGIN", "20,LOGN"), "line 2: requires: unknown id 'LOGN'"),
        (CLEAN.replace(",8,", ",-8,"), "line 2: the cost -8 is negative"),
        (CLEAN.replace(",8,", ",XL,"), "line 2: the cost 'XL' is not a number"),
        (
            CLEAN.replace(",8,", ',"1,200",'),
            "line 2: the cost '1,200' could be thousands or decimals",
        ),
        (CLEAN.replace("Sign in", '"Sign in'), "line 3: a quote is never closed"),
        (CLEAN.replace("Payments", "Pay, now"), "line 4: has more cells than the header"),
        ("id,cost\nA,1\n", "has no values"),
        ("key,effort\nA,1\n", "has no column 'id'"),
    ],
)
def test_bad_backlogs(refused, save, content, message):
    assert message in refused("solve", save(content), "--budget=9")


def test_the_printed_and_the_written_plan(save, tmp_path, capsys, refused):
    assert main(["solve", str(save(CLEAN)), "--budget=21", "-o", str(tmp_path / "plan.csv")]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert {
        "SSO Single sign-on 20 8",
        "CASH Pay on delivery 10 3 excluded by PAY",
        "cost 20.5 of 21",
    } <= set(lines)
    written = list(csv.reader((tmp_path / "plan.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert written[1:] == [
        ["LOGIN", "Sign in café", "5"],
        ["PAY", "'=Payments", "13"],
        ["TAX", "Tax rules", "2.5"],
    ]
    assert "overwrite an input" in refused(
        "solve", "backlog.csv", "--budget=21", "-o", "backlog.csv"
    )


def test_the_example_front(command, tmp_path):
    examples = ROOT / "examples"
    done = command(
        "front",
        examples / "backlog.csv",
        "--customers",
        examples / "customers.csv",
        "--json",
        "-o",
        "f.csv",
        "--plot=f.svg",
    )
    answer = json.loads(done.stdout)
    within_60 = [point for point in answer["points"] if point["cost"] <= 60][-1]
    plan = solve(
        load(examples / "backlog.csv", customers=examples / "customers.csv"),
        budget=60,
        method="exact",
    )
    assert (answer["complete"], answer["share"], within_60["value"]) == (True, 1, plan.value)
    assert len((tmp_path / "f.csv").read_text().splitlines()) == len(answer["points"]) + 1
