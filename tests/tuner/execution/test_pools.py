"""Rows that have ended together are stored together, and none waits for a run in flight."""

from tuner.execution.pools import _in_bursts


def test_a_burst_takes_what_has_ended_and_no_more():
    ended, rows = ["a", "b", "c"], iter("abcdef")
    bursts = _in_bursts(rows, ended)
    assert next(bursts) == ["a", "b", "c"]
    assert next(bursts) == ["d"]
    ended += ["d", "e", "f"]
    assert list(bursts) == [["e", "f"]]
