"""Dependencies under the titles that trackers and people use, and columns that we ignore."""

import shlex

import pytest

from instances import InputError


def needs(instance):
    """Each dependency as "dependent>prerequisite"."""
    ids = instance.labels.requirement_ids
    return {f"{ids[second]}>{ids[first]}" for first, second in instance.prerequisites}


def linked_by(title):
    return f"id,cost,value,{title}\nAA,5,1,\nBB,8,12,AA\n"


def jira(link_type):
    """W-1 links outward to W-2, and to W-3 in a repeated column. W-4 links outward to W-1."""
    inward = f"Inward issue link ({link_type})"
    outward = f"Outward issue link ({link_type})"
    return (
        f"Issue key,cost,value,{inward},{outward},{outward}\n"
        "W-1,1,1,W-4,W-2,W-3\nW-2,1,1,W-1,,\nW-3,1,1,,,\nW-4,1,1,,,\n"
    )


OUTWARD_NEEDS = {"W-1>W-2", "W-1>W-3", "W-4>W-1"}
OUTWARD_BLOCKS = {"W-2>W-1", "W-3>W-1", "W-1>W-4"}


@pytest.mark.parametrize(
    ("titles", "expected"),
    [
        (["Depends on", "DEPENDS_ON", "DependsOn", "Depends on (IDs)", "Needs:"], {"BB>AA"}),
        (["Dependencies", "Pre-requisites", "Blocked  By", "Predecessor 2"], {"BB>AA"}),
        (["Custom field (Depends on)", "Inward issue link \uff08Blocks\uff09"], {"BB>AA"}),
        (["Blocking", "Successors", "Required by"], {"AA>BB"}),
        (["Together with"], {"AA>BB", "BB>AA"}),
    ],
)
def test_the_usual_titles(load_text, titles, expected):
    for title in titles:
        instance, said = load_text(linked_by(title))

        assert (needs(instance), said) == (expected, []), title


def test_conflicts(load_text):
    instance, _ = load_text(linked_by("Conflicts"))

    assert instance.exclusions.tolist() == [[1, 0]]


@pytest.mark.parametrize(
    ("link_type", "expected"),
    [
        ("Blocker", OUTWARD_BLOCKS),
        ("Gantt End to Start", OUTWARD_BLOCKS),
        ("Gantt: finish-to-start", OUTWARD_BLOCKS),
        ("Depends", OUTWARD_NEEDS),
    ],
)
def test_jiras_link_types(load_text, link_type, expected):
    instance, said = load_text(jira(link_type))

    assert (needs(instance), said) == (expected, [])


def test_an_assumed_direction_is_said_and_can_be_turned_round(load_text):
    outward = "Outward issue link (Dependency)"

    assumed, (warning,) = load_text(jira("Dependency"))
    turned, said = load_text(jira("Dependency"), columns={"blocks": outward})

    assert needs(assumed) == OUTWARD_NEEDS
    assert warning.endswith(f"other way round, give --column blocks='{outward}'")
    assert (needs(turned), said) == (OUTWARD_BLOCKS, [])


@pytest.mark.parametrize("link_type", ["Relates", "Duplicate", "Cloners", "Hand-over"])
def test_other_link_types_draw_one_warning_a_title(load_text, link_type):
    instance, (inward, outward) = load_text(jira(link_type))

    assert needs(instance) == set()
    assert inward.endswith(f"--column requires='Inward issue link ({link_type})'")
    assert f"ignoring the column 'Outward issue link ({link_type})'" in outward


def test_several_columns_are_all_used(load_text):
    text = "id,cost,value,requires,Blocked by,Blocking\nA,1,1,,-,D\nB,1,1,A,none,\nC,1,1,,B,\n"

    instance, said = load_text(text + "D,1,1,,,\n")

    assert (needs(instance), said) == ({"B>A", "C>B", "D>A"}, [])


def test_following_the_advice_loses_no_other_column(load_text):
    text = "id,cost,value,requires,Needs,Part of\nAA,1,1,,,\nBB,1,1,AA,,\nCC,1,1,,AA,BB\n"

    _, (warning,) = load_text(text)
    (choice,) = shlex.split(warning.partition("--column")[2])
    instance, said = load_text(text, columns=dict([choice.split("=")]))

    assert (needs(instance), said) == ({"BB>AA", "CC>AA", "CC>BB"}, [])


def test_a_linear_export(load_text):
    instance, (related, outside) = load_text(
        "ID,Title,Status,Estimate,Votes,Parent issue,Related to,Blocked by\n"
        'ENG-1,Login,Todo,3,1,,ENG-2,\nENG-2,Shop,Backlog,5,9,,,"ENG-1, OPS-4"\n',
        columns={"value": "Votes"},
    )

    assert (needs(instance), instance.costs.tolist()) == ({"ENG-2>ENG-1"}, [3, 5])
    assert "'Related to'" in related
    assert outside.endswith("outside the file: OPS-4 (from ENG-2)")


def test_an_azure_export(load_text):
    instance, said = load_text(
        "ID,Work Item Type,Title 1,Title 2,State,Effort,Story Points,Business Value,Priority,"
        "Predecessors,Successors\n"
        "1,Feature,Shop,,New,8,,40,2,,3\n2,User Story,,Cart,Active,,3,10,1,#1,\n"
        "3,User Story,,Pay,New,,5,20,2,,\n"
    )

    assert (needs(instance), said) == ({"2>1", "3>1"}, [])
    assert (instance.costs.tolist(), instance.weights.tolist()) == ([8, 3, 5], [40, 10, 20])
    assert instance.labels.titles == ("Shop", "Cart", "Pay")


def test_our_own_titles_come_first(load_text):
    instance, said = load_text("id,cost,Effort,value,Business Value\nA,1,7,2,9\n")

    assert (instance.costs.tolist(), instance.weights.tolist(), said) == ([1], [2], [])


def test_business_value_is_not_added_to_customers_unasked(load_text):
    instance, (warning,) = load_text("id,cost,Business Value\nA,1,9\n", "acme,4,A\n")

    assert instance.weights.tolist() == [4]
    assert warning.endswith("--column value='Business Value'")


@pytest.mark.parametrize(
    ("title", "cells", "warns"),
    [
        ("Priority", ["2", "1", ""], False),
        ("Gewicht", ["2", "3", "1"], False),
        ("Gewicht", ["1", "", "2"], False),
        ("Link count", ["2", "", "1"], True),
        ("Blocked by (ticket number)", ["", "1", ""], True),
        ("Cross-team dependency", ["", "1", ""], True),
        ("Upstream", ["", "1.0", ""], True),
        ("Notes", ["", "about 3 days", ""], False),
        ("Vorher", ["", "1", "1"], True),
        ("Vorher", ["3", "1", "1 2"], True),
        ("Parent", ["3", "3", "77"], True),
        ("Only after", ["", "item 1", ""], True),
    ],
)
def test_small_numbers_as_ids(load_text, title, cells, warns):
    rows = [f"{row},1,1,{cell}\n" for row, cell in enumerate(cells, start=1)]

    _, said = load_text(f"id,cost,value,{title}\n" + "".join(rows))

    assert len(said) == warns


@pytest.mark.parametrize(
    ("cell", "expected"),
    [('"T-1, X-9"', {"T-2>T-1"}), ("T-1|T-3", {"T-2>T-1", "T-2>T-3"})],
)
def test_lists_under_any_title_draw_advice_that_works(load_text, cell, expected):
    text = f"id,cost,value,Vorher\nT-1,1,1,X-7\nT-2,1,1,{cell}\nT-3,1,1,X-8\n"

    _, (warning,) = load_text(text)
    instance, _ = load_text(text, columns={"requires": "Vorher"})

    assert warning.endswith("--column requires=Vorher")
    assert needs(instance) == expected


def test_a_bar_within_ids_parts_nothing(load_text):
    instance, _ = load_text("id,cost,value,requires\na|b,1,1,\nc,1,1,\nd,1,1,a|b c\n")

    assert needs(instance) == {"d>a|b", "d>c"}


def test_jira_names_a_parent_by_its_number(load_text):
    text = "Issue key,Issue id,cost,value,Parent id\nS-1,10001,1,1,\nS-2,10002,1,1,10001\n"

    _, (warning,) = load_text(text)
    instance, said = load_text(text, columns={"requires": "Parent id"})

    assert warning.endswith("--column requires='Parent id'")
    assert (needs(instance), said) == ({"S-2>S-1"}, [])


def numbered(title, cells):
    rows = [f"{row},1,1,{cell}\n" for row, cell in enumerate(cells.split(","), start=1)]
    return f"id,cost,value,{title}\n" + "".join(rows)


@pytest.mark.parametrize(
    ("title", "cells"),
    [("Blocker", "0,1,1"), ("Blocker", ",1,"), ("# Dependencies", ",1,2"), ("Deps", "0,1,2")],
)
def test_flags_and_counts_are_no_links_unless_named(load_text, title, cells):
    instance, (warning,) = load_text(numbered(title, cells))
    named, said = load_text(numbered(title, cells), columns={"requires": title})

    assert needs(instance) == set()
    assert "may hold flags or counts; if they are ids, give --column requires=" in warning
    assert ("2>1" in needs(named), said) == (True, [])


@pytest.mark.parametrize(("title", "cells"), [("Depends on", "0,1,0"), ("Dependencies", ",1,")])
def test_small_numbers_may_still_be_links(load_text, title, cells):
    instance, said = load_text(numbered(title, cells))

    assert (needs(instance), said) == ({"2>1"}, [])


def test_prose_under_a_usual_title_is_ignored_aloud(load_text):
    instance, (warning,) = load_text("id,cost,value,Needs\nA,1,1,\nB,1,1,a lawyer\n")

    assert needs(instance) == set()
    assert "'Needs': 'a lawyer' on line 3" in warning


def test_a_slip_names_its_own_column(load_text):
    with pytest.raises(InputError, match="line 4: Needs: unknown id 'Z'"):
        load_text("id,cost,value,requires,Needs\nA,1,1,,\nB,1,1,,A\nC,1,1,,Z\n")


@pytest.mark.parametrize("role", ["id", "cost", "requires", "status"])
def test_an_empty_title_is_refused(refused, save, role):
    backlog = save(",,\nkey,toil,value\nA,1,1\n")

    message = refused("solve", backlog, "--budget=1", f"--column={role}=")

    assert f"the title given for '{role}' is empty; name a column with --column" in message
