"""The sub-instances of the paper's CMSA."""

import numpy as np
import pytest

from cmsa.limits.reports import Limits
from cmsa.run import Run
from cmsa.strategies.paper import PaperStrategy
from cmsa.strategies.parameters import CmsaParams
from tests.cmsa.samples import SMALL


@pytest.mark.parametrize(
    ("component", "pool", "expected"),
    [
        ("customers", [0, 1, 0], [1]),
        # Customer 2 is served too, and so counts for ageing.
        ("customers", [1, 1, 0], [0, 2]),
        # Requirement 1 is useless without its prerequisite, and 3 serves nobody.
        ("requirements", [0, 1, 1, 1], [2]),
        ("requirements", [1, 1, 1, 1], [0, 1]),
    ],
)
def test_the_mip_uses_only_the_pool(component, pool, expected):
    run = Run(SMALL, budget=6, limits=Limits(60), seed=1, on_report=lambda _: None)
    strategy = PaperStrategy(run, CmsaParams(component=component))

    used = strategy.solve(np.array(pool, dtype=bool))

    assert np.flatnonzero(used).tolist() == expected
