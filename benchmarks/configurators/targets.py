"""What the configurators tune, and how a winner is judged on instances that no search saw."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from statistics import fmean

from benchmarks.configurators import functions
from benchmarks.configurators.noisy_function import NoisyFunction
from benchmarks.configurators.searches import Cost
from instances import Instance, generate
from tuner import solve
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer
from tuner.space.parameter import Parameter
from tuner.space.space import Space
from tuner.space.values import Params

_FIRST_HELD_OUT = 10**6  # the training instances have lower numbers
_HELD_OUT_FOR_FUNCTIONS = range(_FIRST_HELD_OUT, _FIRST_HELD_OUT + 500)
_HELD_OUT_FOR_CMSA = range(_FIRST_HELD_OUT, _FIRST_HELD_OUT + 16)


@dataclass(frozen=True)
class Target:
    name: str
    is_fresh: bool  # first run after the race's constants were fixed
    max_runs: int
    repeats: int
    space: Space
    cost: Cost
    held_out_cost: Callable[[Params], float]
    best_cost: Callable[[], float]


def _function_target(
    name: str, function: NoisyFunction, max_runs: int, *, is_fresh: bool = False
) -> Target:
    def held_out_cost(params: Params) -> float:
        return fmean(function.expected(params, instance) for instance in _HELD_OUT_FOR_FUNCTIONS)

    return Target(
        name=name,
        is_fresh=is_fresh,
        max_runs=max_runs,
        repeats=20,
        space=function.space,
        cost=function.run,
        held_out_cost=held_out_cost,
        best_cost=lambda: held_out_cost(function.optimum),
    )


def _cmsa_target() -> Target:
    parameters: dict[str, Parameter] = {
        "n_a": Integer(5, low=1, high=50, log=True),
        "age_max": Integer(2, low=0, high=10),
        "component": Categorical("customers", ["customers", "requirements"]),
    }

    return Target(
        name="cmsa",
        is_fresh=True,
        max_runs=96,
        repeats=10,
        space=Space(parameters),
        cost=_solver_cost,
        held_out_cost=_held_out_solver_cost,
        best_cost=lambda: _held_out_solver_cost({}, "guided"),
    )


def _solver_cost(params: Params, instance: int, seed: int, method: str = "cmsa") -> float:
    problem = _generated(instance)
    if method == "cmsa":
        params = params | {"solver": "flow"}  # whose work can be counted

    result = solve(problem, ratio=0.3, method=method, params=params, work=0.08, seed=seed)
    return -result.value


def _held_out_solver_cost(params: Params, method: str = "cmsa") -> float:
    return fmean(_solver_cost(params, instance, 1, method) for instance in _HELD_OUT_FOR_CMSA)


@cache
def _generated(instance: int) -> Instance:
    return generate(f"f1000-900-900:{instance}")


TARGETS = [
    _function_target("bowl", functions.BOWL, max_runs=160),
    _function_target("hartmann", functions.HARTMANN, max_runs=240),
    _function_target("branches", functions.BRANCHES, max_runs=240),
    _function_target("haystack", functions.HAYSTACK, max_runs=240),
    _function_target("valley", functions.VALLEY, max_runs=200, is_fresh=True),
    _function_target("switches", functions.SWITCHES, max_runs=200, is_fresh=True),
    _cmsa_target(),
]
