"""The paired tests against the paper's own figures."""

import pytest

from tuner.nrp.experiments.cells import at_ratio, published_table
from tuner.nrp.experiments.pair_tests import PAPER_PAIRS, pair_tests

# Its three two-sided tests, and then the two one-sided ones of cmsa_s.
PUBLISHED_P = {
    0.3: [0.89110, 0.01629, 0.00040, 0.00814, 0.00020],
    0.7: [0.97730, 0.01620, 0.02449, 0.00810, 0.01225],
}


@pytest.mark.parametrize("ratio", PUBLISHED_P)
def test_the_papers_p_values_follow_from_its_means(ratio):
    tests = pair_tests(at_ratio(published_table(), ratio), PAPER_PAIRS)

    two_sided = [test.p_two_sided for test in tests]
    one_sided = [test.p_greater for test in tests if test.first == "cmsa_s"]
    assert two_sided + one_sided == pytest.approx(PUBLISHED_P[ratio], abs=5e-5)
