"""The verdicts on the paper's findings, from made-up means."""

import pandas as pd
import pytest

from tuner.nrp.experiments.findings import verdicts


@pytest.mark.parametrize(
    ("lead", "conclusions"),
    [
        (1, ["holds", "holds", "no difference found", "does not hold", "holds"]),
        (-1, ["reversed", "reversed", "no difference found", "does not hold", "reversed"]),
        (0, ["not shown", "not shown", "no difference found", "holds", "not shown"]),
    ],
)
def test_verdicts_follow_the_runs(lead, conclusions):
    cells = pd.DataFrame({"n": range(1, 11), "ratio": 0.7, "group": "c"})
    cells = cells.assign(exact=100.0, cmsa_r=100.0, cmsa_s=100 + lead * cells.n)

    on_ten_cells = verdicts(cells, 0.7)
    on_three_cells = verdicts(cells[:3], 0.7)

    assert [verdict.conclusion for verdict in on_ten_cells] == conclusions
    assert on_three_cells[0].conclusion == "too few cells"
