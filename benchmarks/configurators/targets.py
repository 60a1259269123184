"""What the configurators tune, and how a winner is judged on instances that no search saw."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean

from benchmarks.configurators import cmsa_on_flow, evolution, functions, sat_solvers
from benchmarks.configurators.noisy_function import NoisyFunction
from benchmarks.configurators.problem import Cost
from tuner.space.space import Space
from tuner.space.values import Params

_FIRST_HELD_OUT = 10**6  # the training instances have lower numbers
_HELD_OUT_FOR_FUNCTIONS = 500
_HELD_OUT_SEED = 1

_REPEATS = 12
_REPEATS_OF_SMALL_FUNCTIONS = 20
_LARGE_FACTOR = 3  # the large study's runs over the small one's


@dataclass(frozen=True)
class Target:
    name: str
    space: Space
    cost: Cost
    instance_count: int  # for training
    repeats_by_runs: dict[int, int]  # for each size of study, the smallest first

    held_out_count: int
    held_out_cost: Callable[[Params, int], float]  # on one instance
    least_cost: Callable[[int], float]  # likewise

    is_real: bool = False
    is_fresh: bool = False  # first run after the search was fixed

    def mean_held_out_cost(self, params: Params) -> float:
        return fmean(self.held_out_cost(params, instance) for instance in self._held_out)

    def mean_least_cost(self) -> float:
        return fmean(self.least_cost(instance) for instance in self._held_out)

    @property
    def _held_out(self) -> range:
        return range(_FIRST_HELD_OUT, _FIRST_HELD_OUT + self.held_out_count)


def _function(
    name: str, function: NoisyFunction, repeats_by_runs: dict[int, int], instance_count: int = 8
) -> Target:
    return Target(
        name=name,
        space=function.space,
        cost=function.run,
        instance_count=instance_count,
        repeats_by_runs=repeats_by_runs,
        held_out_count=_HELD_OUT_FOR_FUNCTIONS,
        held_out_cost=function.expected,
        least_cost=lambda instance: function.expected(function.optimum, instance),
    )


def _solver(
    name: str,
    space: Space,
    cost: Cost,
    *,
    runs: int,
    instance_count: int,
    held_out_count: int,
    least_cost: Callable[[int], float] = lambda _: 0.0,
    is_fresh: bool = False,
) -> Target:
    return Target(
        name=name,
        space=space,
        cost=cost,
        instance_count=instance_count,
        repeats_by_runs={runs: _REPEATS, _LARGE_FACTOR * runs: _REPEATS},
        held_out_count=held_out_count,
        held_out_cost=lambda params, instance: cost(params, instance, _HELD_OUT_SEED),
        least_cost=least_cost,
        is_real=True,
        is_fresh=is_fresh,
    )


def _two_sizes(runs: int) -> dict[int, int]:
    return {runs: _REPEATS_OF_SMALL_FUNCTIONS, _LARGE_FACTOR * runs: _REPEATS}


TARGETS = [
    _solver(
        "cadical",
        sat_solvers.CADICAL_SPACE,
        sat_solvers.cadical_cost,
        runs=500,
        instance_count=40,
        held_out_count=200,
    ),
    _solver(
        "minisat",
        sat_solvers.MINISAT_SPACE,
        sat_solvers.minisat_cost,
        runs=400,
        instance_count=40,
        held_out_count=300,
    ),
    _solver(
        "evolution",
        evolution.SPACE,
        evolution.cost,
        runs=200,
        instance_count=20,
        held_out_count=60,
    ),
    _solver(
        "cmsa",
        cmsa_on_flow.SPACE,
        cmsa_on_flow.cost,
        runs=160,
        instance_count=20,
        held_out_count=40,
        least_cost=cmsa_on_flow.cost_of_guided,
    ),
    _solver(
        "clasp",
        sat_solvers.CLASP_SPACE,
        sat_solvers.clasp_cost,
        runs=400,
        instance_count=40,
        held_out_count=300,
        is_fresh=True,
    ),
    _function("bowl", functions.BOWL, _two_sizes(160)),
    _function("hartmann", functions.HARTMANN, _two_sizes(240)),
    _function("branches", functions.BRANCHES, _two_sizes(240)),
    _function("haystack", functions.HAYSTACK, _two_sizes(240)),
    _function("valley", functions.VALLEY, _two_sizes(200)),
    _function("switches", functions.SWITCHES, _two_sizes(200)),
    _function("cliff", functions.CLIFF, _two_sizes(200)),
    _function("forty-on-20", functions.FORTY, {500: _REPEATS_OF_SMALL_FUNCTIONS}, 20),
    _function("forty-on-200", functions.FORTY, {500: _REPEATS_OF_SMALL_FUNCTIONS}, 200),
]
TARGET_NAMED = {target.name: target for target in TARGETS}
