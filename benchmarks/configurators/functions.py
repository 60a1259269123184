"""Noisy functions to tune. An instance's quirks move each one's optimum a little."""

import math
from collections.abc import Sequence

import numpy as np

from benchmarks.configurators.noisy_function import NoisyFunction
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.statistics import Floats


def _unit_cube(dimensions: int) -> Space:
    return Space({f"x{index}": Real(0.5, low=0.0, high=1.0) for index in range(dimensions)})


def _as_params(point: Sequence[float]) -> Params:
    return {f"x{index}": value for index, value in enumerate(point)}


def _as_point(params: Params) -> Floats:
    return np.array([params[f"x{index}"] for index in range(len(params))], dtype=float)


_BOWL_CENTRE = [0.25, 0.7, 0.45, 0.85]


def _bowl(params: Params, quirks: Floats) -> float:
    """A quadratic, in which the first two parameters interact."""
    error = _as_point(params) - _BOWL_CENTRE - 0.07 * quirks[:4]
    return float(error**2 @ [4, 2, 1, 0.5] + error[0] * error[1])


BOWL = NoisyFunction(
    space=_unit_cube(4),
    shape=_bowl,
    optimum=_as_params(_BOWL_CENTRE),
    scale_spread=1.0,
    noise=0.1,
    offset_spread=20,
)


# The constants of Hartmann's six-dimensional function, from Dixon and Szegő (1978).
_HARTMANN_DEPTHS = np.array([1.0, 1.2, 3.0, 3.2])
_HARTMANN_STEEPNESS = np.array(
    [
        [10, 3, 17, 3.5, 1.7, 8],
        [0.05, 10, 17, 0.1, 8, 14],
        [3, 3.5, 1.7, 10, 17, 8],
        [17, 8, 0.05, 10, 0.1, 14],
    ]
)
_HARTMANN_CENTRES = 1e-4 * np.array(
    [
        [1312, 1696, 5569, 124, 8283, 5886],
        [2329, 4135, 8307, 3736, 1004, 9991],
        [2348, 1451, 3522, 2883, 3047, 6650],
        [4047, 8828, 8732, 5743, 1091, 381],
    ]
)
_HARTMANN_DEEPEST = 3.3224


def _hartmann(params: Params, quirks: Floats) -> float:
    """Four wells."""
    errors = _as_point(params) - 0.03 * quirks[:6] - _HARTMANN_CENTRES
    distances = (_HARTMANN_STEEPNESS * errors**2).sum(axis=1)
    return float(_HARTMANN_DEEPEST - _HARTMANN_DEPTHS @ np.exp(-distances))


HARTMANN = NoisyFunction(
    space=_unit_cube(6),
    shape=_hartmann,
    optimum=_as_params([0.202, 0.15, 0.477, 0.275, 0.312, 0.657]),
    scale_spread=0.3,
    noise=0.3,
    offset_spread=1,
)


_START_COSTS = {"random": 0.3, "greedy": 0.0, "last": 0.15}


def _branches(params: Params, quirks: Floats) -> float:
    """A running time: the best search is the worst one until its own parameters are right."""

    def squared_log_error(name: str, best: float, quirk: float) -> float:
        return (math.log10(float(params[name]) / best) - 0.15 * quirk) ** 2

    if params["search"] == "anneal":
        search_cost = 0.45 + 0.25 * squared_log_error("heat", 0.3, quirks[0])
    elif params["search"] == "tabu":
        aspiration_cost = 2 * (float(params["aspiration"]) - 0.75) ** 2
        search_cost = 0.6 * squared_log_error("tenure", 60, quirks[1]) + aspiration_cost
    else:
        search_cost = 0.7 + 0.15 * quirks[2]

    restart_cost = 0.2 * squared_log_error("restarts", 200, quirks[3])
    shared_cost = restart_cost + _START_COSTS[str(params["start"])]

    log_time = search_cost + shared_cost
    if params["presolve"]:
        log_time += 0.1 * (quirks[4] - 1)

    return math.exp(log_time)


BRANCHES = NoisyFunction(
    space=Space(
        {
            "search": Categorical("anneal", ["anneal", "tabu", "descend"]),
            "heat": Real(3.0, low=0.01, high=100.0, log=True),
            "tenure": Integer(7, low=1, high=500, log=True),
            "aspiration": Real(0.2, low=0.0, high=1.0),
            "restarts": Integer(20, low=1, high=10_000, log=True),
            "start": Categorical("random", ["random", "greedy", "last"]),
            "presolve": Categorical(False, [False, True]),
        },
        conditions={
            "heat": {"search": ["anneal"]},
            "tenure": {"search": ["tabu"]},
            "aspiration": {"search": ["tabu"]},
        },
    ),
    shape=_branches,
    optimum={
        "search": "tabu",
        "tenure": 60,
        "aspiration": 0.75,
        "restarts": 200,
        "start": "greedy",
        "presolve": True,
    },
    scale_spread=1.0,
    relative_noise=0.4,
)


def _haystack(params: Params, quirks: Floats) -> float:
    """Three of twelve parameters matter, and their valley has ripples."""
    needles = _as_point(params)[[2, 5, 9]]
    error = needles - [0.8, 0.3, 0.62] - 0.02 * quirks[:3]

    ripples = 1 - np.cos(30 * error)
    return float(np.abs(error).sum() + 0.06 * ripples.sum())


HAYSTACK = NoisyFunction(
    space=_unit_cube(12),
    shape=_haystack,
    optimum=_as_params([0, 0, 0.8, 0, 0, 0.3, 0, 0, 0, 0.62, 0, 0]),
    scale_spread=0.5,
    noise=0.2,
)


def _valley(params: Params, quirks: Floats) -> float:
    """Rosenbrock's curved valley in five dimensions, on a log scale."""
    x = 4 * (_as_point(params) - 0.02 * quirks[:5]) - 2
    terms = 20 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2
    return math.log1p(float(terms.sum()))


VALLEY = NoisyFunction(
    space=_unit_cube(5),
    shape=_valley,
    optimum=_as_params([0.75] * 5),
    scale_spread=0.7,
    noise=0.3,
    offset_spread=5,
)


_BEST_FLAGS: Params = {
    "flag0": True,
    "flag1": True,
    "flag2": False,
    "flag3": True,
    "flag4": False,
    "flag5": True,
}
_WRONG_FLAG_COSTS = np.array([0.5, 0.4, 0.3, 0.2, 0.1, 0.0])


def _switches(params: Params, quirks: Floats) -> float:
    """Choices that interact, and a step in a whole number: nothing is smooth."""
    is_wrong = np.array([params[flag] != best for flag, best in _BEST_FLAGS.items()])
    cost = 1.2 + is_wrong @ (_WRONG_FLAG_COSTS + 0.1 * quirks[:6])

    if (params["rule"], params["order"]) in [("b", "c"), ("d", "a")]:
        cost -= 0.6
    if params["rule"] == "d":
        cost -= 0.2
    if 12 <= int(params["depth"]) < 20:
        cost -= 0.4

    return float(cost)


SWITCHES = NoisyFunction(
    space=Space(
        {
            **{flag: Categorical(False, [False, True]) for flag in _BEST_FLAGS},
            "rule": Categorical("a", ["a", "b", "c", "d"]),
            "order": Categorical("a", ["a", "b", "c", "d"]),
            "depth": Integer(5, low=1, high=30),
        }
    ),
    shape=_switches,
    optimum=_BEST_FLAGS | {"rule": "d", "order": "a", "depth": 15},
    scale_spread=0.5,
    noise=0.3,
)


_FORTY_CENTRE = np.random.default_rng(40).uniform(0.1, 0.9, 40)
_FORTY_WEIGHTS = 4 * 0.87 ** np.random.default_rng(41).permutation(40)


def _forty(params: Params, quirks: Floats) -> float:
    """A quadratic of forty parameters, in which each matters a little less than the last."""
    error = _as_point(params) - _FORTY_CENTRE - 0.05 * np.resize(quirks, 40)
    return float(error**2 @ _FORTY_WEIGHTS)


FORTY = NoisyFunction(
    space=_unit_cube(40),
    shape=_forty,
    optimum=_as_params(_FORTY_CENTRE.tolist()),
    scale_spread=0.5,
    noise=0.2,
    offset_spread=5,
)


def _slope(params: Params, quirks: Floats) -> float:
    """It falls all the way along the first parameter, over the cliff's edge."""
    x = _as_point(params)
    error = x[1:] - [0.3, 0.75, 0.4] - 0.05 * quirks[:3]
    return float(1.5 - x[0] + error**2 @ [3, 3, 1])


def _chance_of_falling(params: Params) -> float:
    """None up to the edge at 0.65, and one run in ten from 0.75 on."""
    return min(max(float(params["x0"]) - 0.65, 0.0), 0.1)


CLIFF = NoisyFunction(
    space=_unit_cube(4),
    shape=_slope,
    optimum=_as_params([0.65, 0.3, 0.75, 0.4]),
    scale_spread=0.5,
    noise=0.1,
    disaster_chance=_chance_of_falling,
    disaster_cost=10.0,
)
