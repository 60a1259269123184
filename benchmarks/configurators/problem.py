"""What a configurator is given. Costs are minimised, and every search starts from the default."""

from collections.abc import Callable
from dataclasses import dataclass

from tuner.space.space import Space
from tuner.space.values import Params

Cost = Callable[[Params, int, int], float]  # of parameters, an instance's number and a seed


@dataclass(frozen=True)
class Problem:
    space: Space
    cost: Cost
    instance_count: int  # for training; they are numbered from 0
    max_runs: int
    seed: int
