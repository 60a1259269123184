"""What the model makes of capped runs."""

import numpy as np
import pytest
from scipy import stats

from tuner.search.model.censoring import mean_below
from tuner.search.model.surrogate import Surrogate
from tuner.search.runs import PlannedRun
from tuner.search.runtimes import RuntimeTable


@pytest.mark.parametrize("bound", [-40.0, -1.0, 0.3, 9.0])
def test_the_mean_below_a_bound_is_the_truncated_normals(bound):
    expected = stats.truncnorm.mean(-np.inf, (bound - 1) / 2, loc=1, scale=2)

    assert mean_below(np.array(bound), np.array(1.0), np.array(2.0)) == pytest.approx(expected)


def test_a_capped_score_is_learnt_as_worse_than_its_bound():
    # The last two candidates, which are far apart, both show twice the seconds of the first.
    runs = [PlannedRun(candidate, block) for candidate in range(3) for block in range(4)]
    scores = [-1.0] * 4 + [-2.0] * 8
    points = np.array([[0.5], [0.0], [1.0]])

    def quality(capped):
        table = RuntimeTable(runs, scores, (3, 4), 4, capped=capped)
        return Surrogate(points, table, [0]).quality

    _, left, right = quality(capped=())
    assert left == pytest.approx(right)

    _, left, right = quality(capped=range(8, 12))
    assert right < left - 0.3
