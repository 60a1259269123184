"""The sentences that say which parameters to use."""

import numpy as np
import pytest

from tuner.reports.summary import answer, remarks, summary_table
from tuner.search.verdict import Winner, compare
from tuner.study.aggregate import Aggregate
from tuner.study.direction import Direction


def winner_of(tuned, default):
    test = compare(np.array([tuned], dtype=float).T, np.array([default], dtype=float).T, sign=1)
    return Winner({"x": 1}, False, test)


@pytest.mark.parametrize(
    ("tuned", "default", "sentences", "is_remarked"),
    [
        (
            [5] * 6,
            [4] * 6,
            "Use x=1: it beats the default on 6 unseen instances "
            "(won 6, tied 0, lost 0; adjusted p = 0.03125). Its typical gain is +25.0 % "
            "of the default's score (95 % interval +25.0 % to +25.0 %).",
            False,
        ),
        (
            [2, 2],
            [0, 0],
            "Use x=1, but claim no gain: it won in training, and shows no significant difference "
            "from the default on 2 unseen instances (won 2, tied 0, lost 0; adjusted p = 0.50000). "
            "Its typical gain is +100.0 % of the larger magnitude in each pair.",
            False,
        ),
        (
            [4] * 3,
            [5] * 3,
            "Keep the default: the winner in training (x=1) is behind it on 3 unseen instances "
            "(won 0, tied 0, lost 3; adjusted p = 0.25000), though not significantly. "
            "Its typical gain is -20.0 % of the default's score.",
            True,
        ),
        (
            [5] * 6 + [4] * 94,
            [4] * 100,
            "Use x=1: it beats the default on 100 unseen instances "
            "(won 6, tied 94, lost 0; adjusted p = 0.03125). Its typical gain is 0 % "
            "of the default's score (95 % interval 0 % to 0 %), since most instances tie.",
            True,
        ),
        (
            [None] * 7 + [4] * 2,
            [4] * 9,
            "Keep the default: the winner in training (x=1) is worse on 9 unseen instances "
            "(won 0, tied 2, lost 7; adjusted p = 0.01562). "
            "The default failed in 0 test runs, and the winner in 7. "
            "On the 2 instances without a failure, the winner's typical gain is 0 % "
            "of the default's score.",
            True,
        ),
        (
            [4] * 6,
            [None] * 6,
            "Use x=1: it beats the default on 6 unseen instances "
            "(won 6, tied 0, lost 0; adjusted p = 0.03125). "
            "The default failed in 6 test runs, and the winner in 0. "
            "No instance is free of failures, so there is no gain to estimate.",
            True,
        ),
    ],
)
def test_the_answer_follows_the_test(tuned, default, sentences, is_remarked):
    winner = winner_of(tuned, default)

    assert answer(winner, Direction.MAXIMIZE) == sentences
    assert remarks({"c": winner}, Direction.MAXIMIZE) == [f"c: {sentences}"] * is_remarked


def test_a_recommended_winner_with_the_worse_mean_is_remarked_on():
    winner = winner_of([101] * 9 + [10], [100] * 10)

    (remark,) = remarks({"c": winner}, Direction.MAXIMIZE)

    assert winner.recommended == "tuned"
    assert "But its mean is worse than the default's" in remark


def test_a_row_shows_wins_ties_and_losses():
    header, (row,) = summary_table({"c": winner_of([5, 5, 5, 4, 4, 3], [4] * 6)})

    assert dict(zip(header, row, strict=True))["won/tied/lost"] == "3/2/1"


def test_a_row_shows_each_sides_failures():
    header, (row,) = summary_table({"c": winner_of([None, None, 5], [4, 4, None])})

    assert dict(zip(header, row, strict=True))["failures"] == "2/1"


def test_a_gain_of_the_plain_mean_is_called_so():
    default = np.array([[1.0], [9.0]])
    test = compare(default + 1, default, sign=1, aggregate=Aggregate.MEAN)

    said = answer(Winner({"x": 1}, False, test), Direction.MAXIMIZE)

    assert said.endswith("Its mean gain is +20.0 % of the default's mean.")
