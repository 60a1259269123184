"""Finished and abandoned items, and what follows for the others."""

import json
import shlex

import pytest

from instances import InputError
from tuner.cli.main import main

EXPORT = """\
Issue key,Status,Resolution,Custom field (Story Points),value,Inward issue link (Blocks)
W-1,Done,Done,5,30,OPS-1
W-2,Done,Won't Do,3,12,
W-3,To Do,,5,10,W-1
W-4,To Do,,3,4,
W-5,To Do,,1,50,W-2
"""


def with_links(*rows):
    return "\n".join(["id,status,cost,value,requires,with,excludes", *rows, "Z,,1,1,,,\n"])


@pytest.mark.parametrize(
    ("titles", "cells", "expected", "doubt"),
    [
        ("Status", "DONE", "finished", None),
        ("Status", "✅ Shipped", "finished", None),
        ("Status", "Won\u2019t do", "abandoned", None),
        ("Status", "Closed - Duplicate", "abandoned", None),
        ("Status", "Not done", "open", None),
        ("Status", "Almost done", "open", "unknown statuses as open: Status 'Almost done'"),
        ("Status,Resolution", "Open,Unresolved", "open", None),
        ("Status,Resolution", "Closed,Incomplete", "abandoned", None),
        ("Status,Resolution", "Closed,Moved", "finished", "as finished: Resolution 'Moved'"),
        ("Status,Resolution", "Reopened,Fixed", "open", "whose statuses disagree: A"),
        ("Status,Status Category", "Signed off,Done", "finished", None),
        ("Status,Status Category", "With legal,In Progress", "open", None),
        ("Status,Status Category", "Cancelled,Done", "abandoned", None),
        ("State", "Removed", "abandoned", None),
        ("State,Reason", "Closed,Obsolete", "abandoned", None),
        ("State,Reason", "Closed,Acceptance tests pass", "finished", None),
        ("State,Reason", "Active,Rejected", "open", None),
        ("Status,Completed,Canceled", "Out,2025-03-01T10:00:00Z,", "finished", None),
        ("Status,Completed,Canceled", "Out,,Sat Mar 01 2025 10:00:00", "abandoned", None),
        ("Done?", "x", "finished", None),
        ("Done?", "FALSE", "open", None),
        ("Completed", "50%", "open", None),
    ],
)
def test_what_the_words_mean(load_text, titles, cells, expected, doubt):
    instance, said = load_text(f"id,cost,value,{titles}\nA,1,1,{cells}\nZ,1,1\n")

    labels = instance.labels
    groups = {
        "open": labels.requirement_ids,
        "finished": labels.finished,
        "abandoned": labels.abandoned,
    }
    assert [name for name, ids in groups.items() if "A" in ids] == [expected]

    doubts = [warning for warning in said if "treating" in warning]
    assert [warning.endswith(doubt) for warning in doubts] == ([True] if doubt else [])


def test_only_open_work_is_in_the_instance_and_in_the_ratio(load_text):
    instance, (ruled_out, counts) = load_text(EXPORT)

    assert instance.labels.requirement_ids == ("W-3", "W-4")
    assert (instance.weights.tolist(), instance.k) == ([10, 4], 0)
    assert instance.budget_for(ratio=0.5) == 4
    assert ruled_out.endswith("W-5 (needs the abandoned W-2)")
    assert "1 finished and 1 abandoned; to ignore statuses, give --column status=none" in counts


def test_statuses_can_be_turned_off(load_text):
    instance, _ = load_text(EXPORT, columns={"status": "none"})

    assert (instance.n, instance.labels.finished) == (5, ())


def test_a_named_column_is_still_qualified_by_the_resolution(load_text):
    instance, _ = load_text(EXPORT.replace("Status", "Phase"), columns={"status": "Phase"})

    assert (instance.labels.finished, instance.labels.abandoned) == (("W-1",), ("W-2",))


@pytest.mark.parametrize(
    ("titles", "closed", "still_open", "group"),
    [
        ("Dev Status", "Done", "To Do", "finished"),
        ("Stage", "Cancelled", "", "abandoned"),
        ("Progress", "Done", "In progress", "finished"),
        ("Progress", "100%", "40%", "finished"),
        ("Complete?", "TRUE", "FALSE", "finished"),
        ("Completed At", "2024-01-05", "", "finished"),
        ("Resolved", "05/Mar/24 10:00 AM", "", "finished"),
        ("abandoned_on", "2024-01-05", "", "abandoned"),
        ("Status,Stage", "Approved,Done", "Approved,", "finished"),
        ("Status,Stage", "Closed,Cancelled", "New,", "abandoned"),
    ],
)
def test_an_unused_status_draws_advice_that_works(load_text, titles, closed, still_open, group):
    text = f"id,cost,value,{titles}\nA,1,1,{closed}\nZ,1,1,{still_open}\n"

    _, (warning, *_) = load_text(text)
    (choice,) = shlex.split(warning.partition("--column")[2])
    instance, (_counts,) = load_text(text, columns=dict([choice.split("=")]))

    assert "on line 2" in warning
    assert (getattr(instance.labels, group), instance.labels.requirement_ids) == (("A",), ("Z",))


@pytest.mark.parametrize(("title", "cell"), [("Done in", "Sprint 3"), ("Notes", "done in May")])
def test_words_that_may_mean_done_draw_a_warning(load_text, title, cell):
    _, (warning,) = load_text(f"id,cost,value,{title}\nA,1,1,{cell}\nZ,1,1,\n")

    assert "write Done or Cancelled there and give --column status=" in warning


@pytest.mark.parametrize(
    ("titles", "cells", "columns"),
    [
        ("Status,Resolved", "Done,2024-01-05", {}),
        ("Release date,Unresolved,Notes", "2024-01-05,yes,Live chat", {}),
        ("Stage", "Done", {"status": "none"}),
    ],
)
def test_a_column_that_adds_nothing_draws_no_warning(load_text, titles, cells, columns):
    _, said = load_text(f"id,cost,value,{titles}\nA,1,1,{cells}\nZ,1,1\n", columns=columns)

    assert not any("ignoring" in warning for warning in said)


def test_open_statuses_change_nothing(load_text):
    plain, _ = load_text("id,cost,value\nA,1,2\nB,3,4\n")
    instance, said = load_text("id,cost,value,Status\nA,1,2,To Do\nB,3,4,\n")

    assert (instance.fingerprint, said) == (plain.fingerprint, [])


@pytest.mark.parametrize(
    ("rows", "left", "ruled_out"),
    [
        (["A,Dropped,1,1,,,", "B,,1,1,A,,", "C,,,1,B,,"], "Z", "BC"),
        (["A,Dropped,1,1,,B,", "B,,1,1,,,"], "Z", "B"),
        (["A,Dropped,1,1,,,", "B,,1,1,,,A"], "BZ", ""),
        (["A,Dropped,1,1,,,", "B,Done,1,1,A,,", "C,,1,1,B,,"], "CZ", ""),
        (["A,,1,1,,,", "B,Done,1,1,A,,", "C,,1,1,B,,"], "ACZ", ""),
        (["A,Done,1,1,,,", "B,,1,1,,A,"], "BZ", ""),
        (["A,Done,1,1,,,B", "B,,1,1,,,", "C,,1,1,B,,"], "Z", "BC"),
        (["A,Done,1,1,,,", "B,,1,1,,,A"], "Z", "B"),
        (["A,Done,,,GONE,,", "B,Dropped,XL,-1,,,"], "Z", ""),
    ],
)
def test_links_and_estimates_of_closed_items(load_text, rows, left, ruled_out):
    instance, _ = load_text(with_links(*rows))

    assert instance.labels.requirement_ids == tuple(left)
    assert instance.labels.ruled_out == tuple(ruled_out)
    assert (instance.k, len(instance.exclusions)) == (0, 0)


def test_links_between_open_items_survive(load_text):
    instance, _ = load_text(with_links("A,Done,1,1,,,", "B,,1,1,A Z,,C", "C,,1,1,,,"))

    assert instance.prerequisites.tolist() == [[2, 0]]
    assert instance.exclusions.tolist() == [[0, 1]]


def test_a_finished_row_still_shows_the_decimal_mark(load_text):
    instance, _ = load_text("id;status;cost;value\nA;Done;2,5;1\nB;;1,125;1\n")

    assert instance.labels.cost(instance.total_cost) == 1.125


def test_customers(load_text):
    backlog = with_links("A,Done,1,1,,,", "B,Dropped,1,1,,,")

    instance, (_, served, lost) = load_text(backlog, "half,7,A Z\nhappy,8,A\nsad,9,B Z\n")

    assert instance.labels.customer_ids == ("Z", "half")
    assert instance.requests.tolist() == [[0, 0], [1, 0]]
    assert served.endswith("all finished: happy")
    assert lost.endswith("abandoned or ruled-out item: sad")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("B,Removed,1,1", "nothing is left to plan, with 1 finished and 1 abandoned"),
        ("B,New,1,", "no open work has a value"),
    ],
)
def test_nothing_to_plan(load_text, row, message):
    with pytest.raises(InputError, match=message):
        load_text(f"id,status,cost,value\nA,Done,1,1\n{row}\n")


@pytest.mark.filterwarnings("default")
@pytest.mark.parametrize("command", [["solve", "--budget=8", "--method=exact"], ["front"]])
def test_plans_and_fronts_say_what_was_set_aside(save, capsys, command):
    arguments = [*command, str(save(EXPORT))]

    main(arguments)
    printed = capsys.readouterr().out
    main([*arguments, "--json"])
    document = json.loads(capsys.readouterr().out)

    assert "Set aside: 1 finished, 1 abandoned, 1 ruled out" in printed
    assert (document["finished"], document["abandoned"]) == (["W-1"], ["W-2"])
    assert document["ruled_out"] == ["W-5"]

    best = document["points"][-1] if "points" in document else document
    assert (best["value"], best["requirements"]) == (14, ["W-3", "W-4"])
