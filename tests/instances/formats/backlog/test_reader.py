"""Backlogs as people save them, Jira exports, and what is said of bad ones."""

import pytest

from tests.instances.samples import BACKLOG, JIRA
from tuner import InputError, load, solve
from tuner.cli.flags import with_flags

TYPED_LOOSELY = BACKLOG.replace("id,title,cost", " ID , Title,COST").replace(
    "20,LOGIN", "20.00,login"
)


@pytest.mark.filterwarnings("ignore:.*(Windows-1252|looks like a sum)")
@pytest.mark.parametrize(
    "content",
    [
        *(BACKLOG.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")),
        BACKLOG.replace(",", ";").replace(".", ","),
        BACKLOG.replace(",", "\t").replace("\n", "\r\n"),
        "Spring release, draft\n\n" + BACKLOG.replace("\n", "\n,,,,,,\n\n"),
        BACKLOG + "Total,,31.5,60.5,,,\n",
        "sep=,\n" + TYPED_LOOSELY,
    ],
)
def test_a_backlog_as_people_save_it_is_the_same_backlog(save, content):
    clean = load(save(BACKLOG, "clean.csv"))

    other = load(save(content, "export.txt"))

    assert other.fingerprint == clean.fingerprint
    assert other.labels == clean.labels


@pytest.mark.filterwarnings("ignore:.*outside the file")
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
        (BACKLOG + "TAX,Again,1,,,,\n", "line 7: duplicate id 'TAX', first seen on line 5"),
        (BACKLOG.replace("20,LOGIN", "20,LOGN"), "line 2: requires: unknown id 'LOGN'"),
        (BACKLOG.replace("TAX,CASH", "TAX,PAY"), "line 4: PAY excludes itself"),
        (BACKLOG.replace(",8,", ",-8,"), "line 2: the cost -8 is negative"),
        (BACKLOG.replace(",8,", ",XL,"), "line 2: the cost 'XL' is not a number"),
        (
            BACKLOG.replace(",8,", ',"1,200",').replace("2.5", "2"),
            "line 2: the cost '1,200' could be thousands or decimals",
        ),
        (BACKLOG.replace("Sign in", '"Sign in'), "line 3: a quote is never closed"),
        (BACKLOG.replace("Payments", "Pay, now"), "line 4: has more cells than the header"),
        ("id,cost\nA,1\n", "has no values"),
        ("key,toil\nA,1\n", "has no column 'id'"),
    ],
)
def test_bad_backlogs(refused, save, content, message):
    assert message in refused("solve", save(content), "--budget=9")


@pytest.mark.parametrize(
    ("content", "arguments", "in_python", "in_a_shell"),
    [
        (
            "key,toil\nA,1\n",
            {},
            "name yours with columns={'id': 'NAME', 'cost': 'NAME'}",
            "name yours with --column id=NAME --column cost=NAME",
        ),
        (
            "id,toil\nA,1\n",
            {},
            "no column 'cost'; name yours with columns={'cost': 'NAME'}",
            "no column 'cost'; name yours with --column cost=NAME",
        ),
        (
            "id,cost\nA,1\n",
            {},
            "name one with columns={'value': 'NAME'}, or give customers='FILE'",
            "name one with --column value=NAME, or give --customers FILE",
        ),
        (
            "id,cost,cost\nA,1,2\n",
            {},
            "line 2: cost and cost differ; choose with `columns`",
            "line 2: cost and cost differ; choose with --column",
        ),
        (
            "id,cost\nA,\n",
            {},
            "no estimate for A; add one, or give `default_cost`",
            "no estimate for A; add one, or give --default-cost",
        ),
        (
            BACKLOG,
            {"default_cost": -1},
            "`default_cost` must be from 0 to 1,000,000,000,000, not -1",
            "--default-cost must be from 0 to 1,000,000,000,000, not -1",
        ),
        (
            BACKLOG,
            {"columns": {"valu": "cost"}},
            "`columns`: unknown column 'valu'; did you mean 'value'?",
            "--column: unknown column 'valu'; did you mean 'value'?",
        ),
    ],
)
def test_advice_names_each_interfaces_own_arguments(
    save, content, arguments, in_python, in_a_shell
):
    with pytest.raises(InputError) as caught:
        load(save(content), **arguments)

    assert str(caught.value).endswith(in_python)
    assert with_flags(caught.value).endswith(in_a_shell)


def test_a_title_that_is_nearly_ours_draws_a_warning(save):
    with pytest.warns(UserWarning, match="ignoring the column 'require'") as caught:
        load(save(BACKLOG.replace("requires", "require")))

    warning = caught[0].message
    assert str(warning).endswith("give columns={'requires': 'require'}")
    assert with_flags(warning).endswith("give --column requires=require")
