"""The right score, or none."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuner.execution.targets.score_reader import ScoreReader


def finding(text, **options):
    reader = ScoreReader(**options)
    answers = [line for line in text.splitlines() if reader.is_answer(line)]
    return reader.finding(answers[-1] if answers else None)


@pytest.mark.parametrize(
    ("text", "score"),
    [
        ("a 1\nbest=-2.5e3.\ndone on x86\ninfo: v1.2.3 or 1.2.3", -2500),
        ("took 3.5s", 3.5),
        ("cost \N{MINUS SIGN}.5", -0.5),
        ("cost 1.204", 1.204),
        ("cost 1'204", 1204),
        ("cost 1_204_000", 1204000),
        ("cost 1\N{NARROW NO-BREAK SPACE}204.5", 1204.5),
        ("0.15D+04", 1500),
        ("1.5d-3", 0.0015),
        ("1.E3", 1000),
        ("0.15E 04", 1500),
        ("1.5f-3", 0.0015),
        ("iterations 98\nBest cost.....211", 211),
        ("cost \N{EN DASH}12.5", -12.5),
        ("1.5 E+03", 1500),
        ("1.5*^3", 1500),
        ("1.5 × 10^3", 1500),
    ],
)
def test_a_plain_number_is_read_without_remark(text, score):
    found = finding(text)

    assert (found.score, found.remark) == (score, "")


@pytest.mark.parametrize(
    ("text", "score"),
    [
        ("cost 125,89", 125.89),
        ("0,204", 0.204),
        ("cost 1234,567", 1234.567),
        ("1,234,567", 1234567),
        ("1,234.5", 1234.5),
        ("-1.234,5", -1234.5),
        ("1.234.567", 1234567),
        ("1,500E+03", 1500),
    ],
)
def test_a_decimal_sign_that_is_inferred_is_remarked_on(text, score):
    found = finding(text)

    assert found.score == score
    assert f"is read as {score}" in found.remark


@pytest.mark.parametrize(
    ("text", "score"),
    [
        ("6110 0.3", 0.3),
        ("1,2,3", 3),
        ("12.5,0.33", 0.33),
        ("run 3:1234", 1234),
        ("1 -inf", -math.inf),
    ],
)
def test_among_several_numbers_the_one_taken_is_named(text, score):
    found = finding(text)

    assert found.score == score
    assert "several numbers" in found.remark


@pytest.mark.parametrize(
    "text",
    [
        *("cost 1,204", "125,89", "1,23,456", "12'34", "0.15+103", "3/4", "2^10", "10³"),
        *("1:05:30", "1m30", "1.2k", "0x1F", "2024-01-05"),
    ],
)
def test_no_part_of_an_unclear_number_is_scored(text):
    found = finding(f"7\n{text}")

    assert (found.stop, found.score) == ("unclear_number", None)
    assert text.split()[-1] in found.remark


@given(st.integers(-(10**12), 10**12), st.integers(0, 4), st.sampled_from([",.", ".,", "'."]))
def test_a_number_in_any_locale_is_right_once_the_sign_is_given(units, places, marks):
    number = round(units / 10**places, places)
    text = f"cost {number:,.{places}f}".translate(str.maketrans(",.", marks))

    assert finding(text, decimal=marks[1]).score == number

    # Without it, only the point before three digits is taken on trust.
    if marks[0] != ".":
        assert finding(text).score in (number, None)


@pytest.mark.parametrize(
    ("pattern", "text", "score"),
    [
        (r"cost (\S+)", "cost 9 cost 12.5, time 3\ntime 4", 12.5),
        (r"cost (\S+)", "cost 125,89", 125.89),
        (r"^(\S+)", "6110 0.3", 6110),
        (r"^(\d+),", "7,204", 7),
        (r",(\d+)$", "7,204", 204),
        (r"cost=(\d+)", "cost=12,time=3", 12),
        (r"cost ([\d ]+)", "cost 1 204 ", 1204),
        (r"cost \S+", "cost 12", 12),
        (r"cost (\d+)", "cost 12.5", None),
        (r"cost (\d+)", "cost 1,204", None),
        (r"cost ([\d.]+)", "cost 1.5e3", None),
        (r"(\d+)$", "cost 1,204", None),
        (r"(\d+)$", "cost -4", None),
        (r"cost.*(\d+)", "cost = 123", None),
        (r"cost\D*([\d.]+)", "cost: -12.5", None),
        (r"[\d.]+$", "cost -12.5", None),
        (r"cost (\d+).*", "cost 12.5", None),
        (r"cost (\d+),", "cost 1,204, time 3", None),
        (r"cost (\d+)", "cost 1'500", None),
        (r"cost ([\d.]+)", "cost 1.2k", None),
        (r"cost (\S+)", "cost 1.5 × 10^3", None),
        (r"obj(\d+)", "obj12.5", None),
        (r"obj(\S+)", "obj12.5", 12.5),
        (r"solved (\d+)/", "solved 12/100", 12),
        (r"^(\d+)", "1,2,3", 1),
        (r"cost (.*)", "cost 1 2", None),
        (r"cost (\S+)", "cost none", None),
        (r"cost (\S+)", "12", None),
    ],
)
def test_a_pattern_picks_its_last_match_and_never_cuts_a_number(pattern, text, score):
    assert finding(text, pattern=pattern).score == score
