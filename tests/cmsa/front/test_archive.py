"""The Pareto archive."""

import numpy as np

from cmsa.front.archive import Archive, Entry
from instances import generate


def test_a_full_archive_keeps_the_best_in_each_step_of_cost(monkeypatch):
    monkeypatch.setattr("cmsa.front.archive._MAX_IDS", 0)
    monkeypatch.setattr("cmsa.front.archive._MIN_POINTS", 4)
    archive = Archive(generate("a10-1-0,costs=3"))

    for cost in [0, 3, 6, 9, 12, 15, 13, 30, 18]:
        archive.add(Entry(cost, 2 * cost, np.zeros(2, np.uint8)))

    assert archive.step == 8
    assert [entry.cost for entry in archive.entries] == [0, 6, 15, 18, 30]
