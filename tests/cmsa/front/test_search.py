"""The cost–value front against brute force."""

from itertools import pairwise

import pytest
from hypothesis import given, settings

from cmsa.front.search import search_front
from tests.brute_force import releases, tiny_problems
from tuner import front


def exact_front(instance):
    points = [(cost, value) for cost, value, _ in releases(instance)]
    points.sort(key=lambda point: (point[0], -point[1]))

    non_dominated = []
    best_value = -1
    for cost, value in points:
        if value > best_value:
            non_dominated.append((cost, value))
            best_value = value

    return non_dominated


def area(points, total_cost):
    steps = pairwise([*points, (total_cost, 0)])
    return sum(value * (end - cost) for (cost, value), (end, _) in steps)


@settings(max_examples=150)
@given(tiny_problems())
def test_finds_and_proves_the_exact_front(tiny):
    instance, _ = tiny
    expected = exact_front(instance)

    found = front(instance)

    assert [(point.cost, point.value) for point in found.points] == expected
    assert found.complete
    assert found.hypervolume == pytest.approx(area(expected, instance.total_cost))


@settings(max_examples=60)
@given(tiny_problems())
def test_the_bound_is_never_under_the_exact_hypervolume(tiny):
    instance, _ = tiny
    hypervolume = area(exact_front(instance), instance.total_cost)

    reports = []
    search_front(instance, seconds=60, seed=1, on_report=reports.append)

    assert min(report.bound_area for report in reports) >= hypervolume * (1 - 1e-12)


def test_a_front_cut_short_claims_no_proof():
    found = front("a2000-1500-400", time=0.5)

    assert not found.complete
    assert 0 < found.share < 1
    for cheaper, dearer in pairwise(found.points):
        assert cheaper.cost < dearer.cost
        assert cheaper.value < dearer.value
