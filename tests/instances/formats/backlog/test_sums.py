"""Totals and subtotals are no items, and items that resemble them stay."""

import pytest

from instances import load

TOP = "id,title,cost,value,requires\nA,Login,5,10,\nB,Shop,8,20,\n"
END = "C,ERP,4,3,\n"


@pytest.mark.parametrize("below", ["", END])
@pytest.mark.parametrize(
    "row",
    [
        *(f"{label},,13,30," for label in ("Subtotal", "GRAND TOTAL:", "Summe", "Gesamt", "Suma")),
        "Total,2 items,13,30,",
        "Average,,6.5,15,",
        "Total,2 items,12 points,,",
        "Total,all of the above,13,30,",
        ",Sub-total,99,,",
        "3,Total,13,30,",
        "Sprint 1 Total,,13,30,",
        ",Total (2 items),13,30,",
        ",,13,30,",
        "Subtotal Accounts,Accounts,13,30,",
    ],
)
def test_a_sum_is_skipped_and_its_line_named(load_text, row, below):
    clean, _ = load_text(TOP + below)

    instance, (warning,) = load_text(f"{TOP}{row}\n{below}")

    assert instance.fingerprint == clean.fingerprint
    assert "line 4: ignoring the row" in warning


def test_sums_at_the_top_and_after_each_section(load_text):
    instance, said = load_text(
        "id,cost,value\nTotal,17,33\nA,5,10\nB,8,20\nQ1 total,13,30\nC,4,3\nQ2 total,4,3\n"
    )

    assert (instance.labels.requirement_ids, len(said)) == (("A", "B", "C"), 3)


@pytest.mark.parametrize(
    ("rows", "customers"),
    [
        ("TOTAL,Total cost report,3,4,", None),
        ("SUM,Sum of a column,3,4,", None),
        ("R,Order total,3,4,", None),
        ("R,Reports,13,30,", None),
        ("Total,,13,30,A", None),
        ("Total,,13,30,\nD,Export,1,1,total", None),
        ("Total,,13,30,", "acme,4,A Total\n"),
    ],
)
def test_a_real_item_stays_without_a_word(load_text, rows, customers):
    instance, said = load_text(f"{TOP}{rows}\n{END}", customers)

    assert (instance.labels.requirement_ids[2], said) == (rows.partition(",")[0], [])


@pytest.mark.parametrize(
    "rows",
    [
        END + "ALL,Everything,17,33,",
        "Alles,,13,30,",
        "9,Total,12,30,",
        "Total,as of May,12,30,",
        "Q1 total,,12,30,",
        "Subtotal Shop,Shop,12,30,",
        "T,Total story points,13,30,",
        "3,Sprint 1 total,13,30,",
    ],
)
def test_a_row_that_may_be_a_sum_stays_with_a_warning(load_text, rows):
    instance, (warning,) = load_text(f"{TOP}{rows}\n")

    assert f"line {instance.n + 1}: keeping the row" in warning


def test_a_doubtful_sum_hides_none_below_it(load_text):
    _, said = load_text(f"{TOP}S1,Sprint 1 total,13,30,\n{END}S2,Sprint 2 total,4,3,\n")

    assert ["keeping the row" in warning for warning in said] == [True, True]


def test_a_sum_among_the_customers(load_text):
    customers = "acme,4,A\nSuma,5,B\nSubtotal,9,\nzeta,1,A\nTotal,10,3 customers\n"

    instance, said = load_text(TOP, customers)

    assert instance.labels.customer_ids == ("A", "B", "acme", "Suma", "zeta")
    assert "customers.csv, line 4" in said[0]
    assert "customers.csv, line 6" in said[1]


def test_a_last_item_named_total_stays_if_another_requires_it(tmp_path):
    (tmp_path / "b.csv").write_text("id,cost,value,requires\nA,2,5,Total\nTotal,3,1,\n")

    backlog = load(tmp_path / "b.csv")

    assert (backlog.labels.requirement_ids, backlog.k) == (("A", "Total"), 1)
