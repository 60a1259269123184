"""The speed-up of a study for speed."""

import numpy as np
import pytest

from tuner.reports.summary import answer, summary_table
from tuner.search.speedup import with_speedup
from tuner.search.verdict import Winner, compare
from tuner.study.direction import Direction


def test_a_timeout_counts_as_the_cutoff_and_never_as_its_penalty():
    tuned = np.array([[1.0], [2.0], [2.5], [2.5], [2.5], [2.5]])
    default = np.array([[4.0], [8.0], [100.0], [100.0], [100.0], [100.0]])

    test = with_speedup(compare(tuned, default, sign=-1), tuned, default, cutoff=10)

    assert (test.tuned_timeouts, test.default_timeouts, test.failures) == (0, 4, 0)
    assert (test.speedup, *test.speedup_interval) == pytest.approx((4, 4, 4))

    winner = Winner({"x": 1}, False, test)
    header, (row,) = summary_table({"c": winner})
    assert (
        dict(zip(header, row, strict=True)).items()
        >= {"time-outs": "0/4", "speed-up": "4.00×"}.items()
    )
    assert answer(winner, Direction.MINIMIZE).endswith(
        "The default timed out in 4 test runs, and the winner in 0. "
        "The winner's typical speed-up is 4.00× (95 % interval 4.00× to 4.00×)."
    )
