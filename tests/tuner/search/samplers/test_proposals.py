"""The initial design."""

import numpy as np

from tuner.search.samplers.proposals import initial_design
from tuner.space.numeric import Integer
from tuner.space.space import Space

SPACE = Space({name: Integer(0, low=0, high=999) for name in ("x", "y", "z")})


def design(seed):
    return initial_design(SPACE, 10, np.random.default_rng(seed))


def test_no_two_drawn_values_of_a_parameter_share_a_stratum():
    # With so many parameters no point is the default, which a random one would replace.
    space = Space({f"x{index}": Integer(0, low=0, high=999) for index in range(20)})

    configurations = initial_design(space, 10, np.random.default_rng(1))

    assert len(configurations) == 10
    for name in space.parameters:
        strata = [params[name] // 100 for params in configurations if params[name] != 0]
        assert len(set(strata)) == len(strata) >= 4


def test_every_other_point_keeps_about_half_of_the_defaults_values():
    configurations = initial_design(SPACE, 200, np.random.default_rng(1))
    is_default = np.array([list(params.values()) for params in configurations]) == 0

    # Of those that keep any, one in eight keeps all, and is replaced since it is the default.
    assert 0.15 < is_default.mean() < 0.25
    assert is_default.any(axis=1).sum() <= 100


def test_the_seed_fixes_it():
    assert design(seed=1) == design(seed=1)
    assert design(seed=1) != design(seed=2)
