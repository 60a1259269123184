"""Amounts up to the stated limit, at which a backend's presolve or tolerance could prove a wrong optimum."""

from pathlib import Path

import pytest

from tuner import solve

CASES = Path(__file__).parent / "false-optimal"


@pytest.mark.parametrize(
    ("name", "budget", "method", "optimum"),
    [
        ("nine.txt", 6563698786, "exact", 265_849_343),
        ("backlog.csv", 130000000.27, "cmsa_s", 122_987_744.81),
        ("eleven.csv", 272727272735, "guided", 204_545_454_553),
    ],
)
def test_money_with_cents_gets_the_true_optimum(name, budget, method, optimum):
    result = solve(CASES / name, budget=budget, method=method, time=10)
    assert (result.value, result.status) == (optimum, "optimal")
