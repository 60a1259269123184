"""The initial design."""

import numpy as np

from tuner.search.samplers.proposals import initial_design
from tuner.space.numeric import Integer
from tuner.space.space import Space

SPACE = Space({name: Integer(0, low=0, high=999) for name in ("x", "y", "z")})


def design(seed):
    return initial_design(SPACE, 10, np.random.default_rng(seed))


def test_it_has_one_value_in_each_stratum_of_each_parameter():
    configurations = design(seed=1)

    for name in SPACE.parameters:
        strata = [params[name] // 100 for params in configurations]
        assert sorted(strata) == list(range(10))


def test_the_seed_fixes_it():
    assert design(seed=1) == design(seed=1)
    assert design(seed=1) != design(seed=2)
