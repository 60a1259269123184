"""SciPy's differential evolution on rotated ellipsoids, with a fixed number of evaluations."""

import math
from functools import cache

import numpy as np
from scipy import optimize, stats

from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.statistics import Floats

_DIMENSIONS = 4
_EVALUATIONS = 480
_SOLVED = 1e-6  # the error that costs nothing

_STRATEGIES = [
    base + crossover
    for base in ("best1", "best2", "rand1", "randtobest1", "currenttobest1")
    for crossover in ("bin", "exp")
]

# The defaults are SciPy's.
SPACE = Space(
    {
        "strategy": Categorical("best1bin", list(_STRATEGIES)),
        "popsize": Integer(15, low=3, high=30, log=True),
        "mutation": Real(0.5, low=0.05, high=1.2),
        "dither": Real(0.5, low=0.0, high=0.75),
        "recombination": Real(0.7, low=0.0, high=1.0),
        "init": Categorical("latinhypercube", ["latinhypercube", "random"]),
    }
)


def cost(params: Params, instance: int, seed: int) -> float:
    """The decades by which the best point's error is above that of a solved run."""
    centre, axes = _ellipsoid(instance)

    def errors(points: Floats) -> Floats:
        return ((axes @ (points - centre)) ** 2).sum(axis=0)

    population = int(params["popsize"]) * _DIMENSIONS
    mutation = float(params["mutation"])

    found = optimize.differential_evolution(
        errors,
        bounds=[(-5, 5)] * _DIMENSIONS,
        strategy=params["strategy"],
        popsize=params["popsize"],
        maxiter=_EVALUATIONS // population - 1,
        mutation=(mutation, mutation + float(params["dither"])),
        recombination=params["recombination"],
        init=params["init"],
        tol=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        rng=np.random.default_rng([instance, seed]),
    )
    return math.log10(1 + found.fun / _SOLVED)


@cache
def _ellipsoid(instance: int) -> tuple[Floats, Floats]:
    """Its centre as a column, and its scaled axes as rows."""
    rng = np.random.default_rng(instance)
    centre = rng.uniform(-4, 4, (_DIMENSIONS, 1))

    rotation = stats.ortho_group.rvs(_DIMENSIONS, random_state=rng)
    stretches = np.logspace(0, rng.uniform(0.5, 1.5), _DIMENSIONS)
    return centre, stretches[:, np.newaxis] * rotation
