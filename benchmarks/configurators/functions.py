"""Noisy functions whose instances differ in optimum, scale and offset. Lower is better, and the mean is known."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.space import Space
from tuner.space.values import Params, identity
from tuner.statistics import Floats
from tuner.study.seeds import derived_seed


@dataclass(frozen=True)
class Function:
    """`shape` is about 0 at its best. It gets an instance's quirks: twelve standard normal numbers."""

    space: Space
    shape: Callable[[Params, Floats], float]
    optimum: Params  # of the typical instance
    scale_spread: float  # the standard deviation of the logarithm of an instance's scale
    noise: float = 0.0  # added, in units of the shape
    relative_noise: float = 0.0  # log-normal, as of running times
    offset_spread: float = 0.0

    def expected(self, params: Params, instance: int) -> float:
        *quirks, scale, offset = _normals(instance)
        return (
            math.exp(self.scale_spread * scale) * self.shape(params, np.array(quirks))
            + self.offset_spread * offset
        )

    def run(self, params: Params, instance: int, seed: int) -> float:
        """A seed's luck differs between configurations, as a randomised solver's does."""
        added, factor = np.random.default_rng(
            derived_seed(identity(params), instance, seed)
        ).normal(size=2)
        *_, scale, offset = _normals(instance)
        level = self.offset_spread * offset
        factor = math.exp(self.relative_noise * factor - self.relative_noise**2 / 2)
        noise = math.exp(self.scale_spread * scale) * self.noise * added
        return (self.expected(params, instance) - level) * factor + noise + level


@cache
def _normals(instance: int) -> list[float]:
    return np.random.default_rng(instance).normal(size=14).tolist()


def _cube(size: int) -> Space:
    return Space({f"x{index}": Real(0.5, low=0.0, high=1.0) for index in range(size)})


def _at(*values: float) -> Params:
    return {f"x{index}": value for index, value in enumerate(values)}


def _point(params: Params, size: int) -> Floats:
    return np.array([params[f"x{index}"] for index in range(size)], dtype=float)


def _bowl(params: Params, quirks: Floats) -> float:
    off = _point(params, 4) - [0.25, 0.7, 0.45, 0.85] - 0.07 * quirks[:4]
    return float(off**2 @ [4, 2, 1, 0.5] + off[0] * off[1])


# The constants of Hartmann's six-dimensional function, from Dixon and Szegő (1978).
_DEPTHS = np.array([1.0, 1.2, 3.0, 3.2])
_STEEPNESS = np.array(
    [
        [10, 3, 17, 3.5, 1.7, 8],
        [0.05, 10, 17, 0.1, 8, 14],
        [3, 3.5, 1.7, 10, 17, 8],
        [17, 8, 0.05, 10, 0.1, 14],
    ]
)
_CENTRES = 1e-4 * np.array(
    [
        [1312, 1696, 5569, 124, 8283, 5886],
        [2329, 4135, 8307, 3736, 1004, 9991],
        [2348, 1451, 3522, 2883, 3047, 6650],
        [4047, 8828, 8732, 5743, 1091, 381],
    ]
)


def _hartmann(params: Params, quirks: Floats) -> float:
    off = _point(params, 6) - 0.03 * quirks[:6] - _CENTRES
    return float(3.3224 - _DEPTHS @ np.exp(-(_STEEPNESS * off**2).sum(axis=1)))


def _branches(params: Params, quirks: Floats) -> float:
    """A running time: the best search is the worst one until its own parameters are right."""

    def log_off(name: str, best: float, quirk: int) -> float:
        return (math.log10(float(params[name]) / best) - 0.15 * quirks[quirk]) ** 2

    if params["search"] == "anneal":
        own = 0.45 + 0.25 * log_off("heat", 0.3, 0)
    elif params["search"] == "tabu":
        own = 0.6 * log_off("tenure", 60, 1) + 2 * (float(params["aspiration"]) - 0.75) ** 2
    else:
        own = 0.7 + 0.15 * quirks[2]
    shared = (
        0.2 * log_off("restarts", 200, 3)
        + {"random": 0.3, "greedy": 0.0, "last": 0.15}[str(params["start"])]
    )
    return math.exp(own + shared + 0.1 * bool(params["presolve"]) * (quirks[4] - 1))


def _haystack(params: Params, quirks: Floats) -> float:
    """Three of twelve parameters matter, and their valley has ripples."""
    off = _point(params, 12)[[2, 5, 9]] - [0.8, 0.3, 0.62] - 0.02 * quirks[:3]
    return float(np.abs(off).sum() + 0.06 * (1 - np.cos(30 * off)).sum())


_BRANCHES = Space(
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
)


def _valley(params: Params, quirks: Floats) -> float:
    """Rosenbrock's curved valley in five dimensions, on a log scale."""
    x = 4 * (_point(params, 5) - 0.02 * quirks[:5]) - 2
    return math.log1p(float((20 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2).sum()))


def _switches(params: Params, quirks: Floats) -> float:
    """Choices that interact, and a step in a whole number: nothing is smooth."""
    on = np.array([bool(params[f"flag{index}"]) for index in range(6)])
    flags = (on != [True, True, False, True, False, True]) @ (
        np.array([5, 4, 3, 2, 1, 0]) / 10 + 0.1 * quirks[:6]
    )
    is_matched = (params["rule"], params["order"]) in (("b", "c"), ("d", "a"))
    return float(
        1.2
        + flags
        - 0.6 * is_matched
        - 0.2 * (params["rule"] == "d")
        - 0.4 * (12 <= int(params["depth"]) < 20)
    )


_SWITCHES = Space(
    {f"flag{index}": Categorical(False, [False, True]) for index in range(6)}
    | {name: Categorical("a", ["a", "b", "c", "d"]) for name in ("rule", "order")}
    | {"depth": Integer(5, low=1, high=30)}
)
_BEST_BRANCH: Params = {
    "search": "tabu",
    "tenure": 60,
    "aspiration": 0.75,
    "restarts": 200,
    "start": "greedy",
}
_BEST_SWITCHES: Params = {f"flag{index}": index not in (2, 4) for index in range(6)}

FUNCTIONS = {
    "bowl": Function(
        _cube(4), _bowl, _at(0.25, 0.7, 0.45, 0.85), scale_spread=1.0, noise=0.1, offset_spread=20
    ),
    "hartmann": Function(
        _cube(6),
        _hartmann,
        _at(0.202, 0.15, 0.477, 0.275, 0.312, 0.657),
        scale_spread=0.3,
        noise=0.3,
        offset_spread=1,
    ),
    "branches": Function(
        _BRANCHES,
        _branches,
        _BEST_BRANCH | {"presolve": True},
        scale_spread=1.0,
        relative_noise=0.4,
    ),
    "haystack": Function(
        _cube(12),
        _haystack,
        _at(0, 0, 0.8, 0, 0, 0.3, 0, 0, 0, 0.62, 0, 0),
        scale_spread=0.5,
        noise=0.2,
    ),
    "valley": Function(
        _cube(5), _valley, _at(*[0.75] * 5), scale_spread=0.7, noise=0.3, offset_spread=5
    ),
    "switches": Function(
        _SWITCHES,
        _switches,
        _BEST_SWITCHES | {"rule": "d", "order": "a", "depth": 15},
        scale_spread=0.5,
        noise=0.3,
    ),
}
