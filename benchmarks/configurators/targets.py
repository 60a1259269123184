"""What the configurators tune, and how a winner is judged on instances that no search saw."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from statistics import fmean

from benchmarks.configurators.functions import FUNCTIONS
from instances import Instance, generate
from tuner import solve
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.space import Space
from tuner.space.values import Params

_HELD_OUT = 10**6  # the first such instance; the training ones have lower numbers


@dataclass(frozen=True)
class Target:
    name: str
    is_fresh: bool  # first run after the race's constants were fixed
    runs: int
    repeats: int
    space: Space
    cost: Callable[[Params, int, int], float]  # of parameters, an instance's number and a seed
    held_out_cost: Callable[[Params], float]
    best_cost: Callable[[], float]


def _function(name: str, runs: int, *, is_fresh: bool = False) -> Target:
    function = FUNCTIONS[name]

    def held_out_cost(params: Params) -> float:
        return fmean(function.expected(params, _HELD_OUT + number) for number in range(500))

    return Target(
        name,
        is_fresh,
        runs,
        20,
        function.space,
        function.run,
        held_out_cost,
        lambda: held_out_cost(function.optimum),
    )


@cache
def _instance(number: int) -> Instance:
    return generate(f"a1000-750-200:{number}")


def _lost_value(params: Params, instance: int, seed: int, method: str = "cmsa") -> float:
    return -solve(
        _instance(instance), ratio=0.3, method=method, params=params, time=0.15, seed=seed
    ).value


def _held_out_loss(params: Params, method: str = "cmsa") -> float:
    return fmean(_lost_value(params, _HELD_OUT + number, 1, method) for number in range(16))


_CMSA_SPACE = Space(
    {
        "n_a": Integer(5, low=1, high=50, log=True),
        "age_max": Integer(2, low=0, high=10),
        "component": Categorical("customers", ["customers", "requirements"]),
        "mip_share": Real(1.0, low=0.02, high=1.0, log=True),
        "mip_size": Integer(
            1000, low=20, high=1000, log=True
        ),  # above the 750 customers, as the paper has no limit
    }
)

TARGETS = [
    _function("bowl", 160),
    _function("hartmann", 240),
    _function("branches", 240),
    _function("haystack", 240),
    _function("valley", 200, is_fresh=True),
    _function("switches", 200, is_fresh=True),
    Target(
        "cmsa",
        True,
        96,
        10,
        _CMSA_SPACE,
        _lost_value,
        _held_out_loss,
        lambda: _held_out_loss({}, "guided"),
    ),
]
