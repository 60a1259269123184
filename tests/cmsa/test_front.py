"""The cost–value front against brute force."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings

from cmsa.front.archive import Archive, Entry
from cmsa.front.search import search_front
from instances import generate
from tests.brute_force import releases, tiny_problems
from tuner import front


def exact_front(instance):
    points = []
    for cost, value in sorted(
        ((cost, value) for cost, value, _ in releases(instance)), key=lambda p: (p[0], -p[1])
    ):
        if not points or value > points[-1][1]:
            points.append((cost, value))
    return points


def area(points, total_cost):
    return sum(
        value * (end - cost) for (cost, value), (end, _) in pairwise([*points, (total_cost, 0)])
    )


@settings(max_examples=150)
@given(tiny_problems())
def test_finds_and_proves_the_exact_front(tiny):
    found, expected = front(tiny[0]), exact_front(tiny[0])
    assert ([(point.cost, point.value) for point in found.points], found.complete) == (
        expected,
        True,
    )
    assert found.hypervolume == pytest.approx(area(expected, tiny[0].total_cost))


@settings(max_examples=60)
@given(tiny_problems())
def test_the_bound_is_never_under_the_exact_hypervolume(tiny):
    reports = []
    search_front(tiny[0], 60, 1, reports.append)
    assert min(report.bound_area for report in reports) >= area(
        exact_front(tiny[0]), tiny[0].total_cost
    ) * (1 - 1e-12)


def test_a_front_cut_short_claims_no_proof():
    found = front("a2000-1500-400", time=0.5)
    assert not found.complete and 0 < found.share < 1
    assert all(
        one.cost < other.cost and one.value < other.value for one, other in pairwise(found.points)
    )


def test_a_full_archive_keeps_the_best_in_each_step_of_cost(monkeypatch):
    monkeypatch.setattr("cmsa.front.archive._MAX_IDS", 0)
    monkeypatch.setattr("cmsa.front.archive._MIN_POINTS", 4)
    archive = Archive(generate("a10-1-0,costs=3"))
    for cost in [0, 3, 6, 9, 12, 15, 13, 30, 18]:
        archive.add(Entry(cost, 2 * cost, np.zeros(2, np.uint8)))
    assert (archive.step, [entry.cost for entry in archive.entries]) == (8, [0, 6, 15, 18, 30])
