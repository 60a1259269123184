"""Our own CMSA on `flow`, under counted work. Its cost is minus the release's value."""

from functools import cache

from instances import Instance, generate
from tuner import solve
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.space import Space
from tuner.space.values import Params

_SHAPE = "f400-360-360"
_RATIO = 0.3
_WORK = 0.02
_WORK_OF_GUIDED = 0.05

SPACE = Space(
    {
        "n_a": Integer(5, low=1, high=100, log=True),
        "age_max": Integer(2, low=0, high=10),
        "component": Categorical("customers", ["customers", "requirements"]),
        "passes": Integer(5, low=0, high=20),
        "bonus": Real(1.0, low=0.0, high=4.0),
    }
)


def cost(params: Params, instance: int, seed: int) -> float:
    params = params | {"solver": "flow"}
    problem = _generated(instance)
    return -solve(problem, ratio=_RATIO, method="cmsa", params=params, work=_WORK, seed=seed).value


def cost_of_guided(instance: int) -> float:
    """It stands for the optimum."""
    return -solve(_generated(instance), ratio=_RATIO, method="guided", work=_WORK_OF_GUIDED).value


@cache
def _generated(instance: int) -> Instance:
    return generate(f"{_SHAPE}:{instance}")
