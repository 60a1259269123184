"""Each parameter's effect on quality, and its importance.

The partial dependence of a model f on parameter j, over background configurations x_1 … x_n, is

    PD_j(v) = 1/n Σ_i f(x_i with parameter j set to v)

and the parameter's importance is Var PD_j / Σ_k Var PD_k, each over an even grid of values.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tuner.space.space import Space
from tuner.space.values import Params, Value
from tuner.statistics import Floats

QualityModel = Callable[[Sequence[Params]], Floats]  # one estimate for each configuration

_GRID_SIZE = 15


@dataclass(frozen=True)
class Effect:
    values: list[Value]
    partial_dependence: Floats  # at each value, less its mean over them
    importance: float


def parameter_effects(
    space: Space, model: QualityModel, background: Sequence[Params]
) -> dict[str, Effect]:
    """By parameter. The importances add up to 1, unless the model is flat and all are 0."""
    grids = {}
    curves = {}
    for name, parameter in space.parameters.items():
        grids[name] = list(parameter.grid(_GRID_SIZE))
        curves[name] = _partial_dependence(model, background, name, grids[name])

    total_variance = sum(curve.var() for curve in curves.values()) or 1.0

    effects = {}
    for name, curve in curves.items():
        importance = float(curve.var() / total_variance)
        effects[name] = Effect(grids[name], curve, importance)

    return effects


def _partial_dependence(
    model: QualityModel, background: Sequence[Params], name: str, values: Sequence[Value]
) -> Floats:
    changed = [params | {name: value} for value in values for params in background]
    curve = model(changed).reshape(len(values), len(background)).mean(axis=1)
    return curve - curve.mean()
