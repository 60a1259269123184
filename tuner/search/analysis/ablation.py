"""Ablation: a greedy path from the default to a better configuration, one parameter at a time.

A step from x to x' has the share (f(x') − f(x)) / (f(goal) − f(default)) of the gain.
"""

import math
from dataclasses import dataclass

import numpy as np

from tuner.search.analysis.partial_dependence import QualityModel
from tuner.space.space import Space
from tuner.space.values import Params, Value


@dataclass(frozen=True)
class AblationStep:
    parameter: str
    value: Value  # that it changes to
    share: float  # of the whole gain; below 0 where the change does harm


def ablation_path(
    space: Space, model: QualityModel, goal: Params, max_steps: float = math.inf
) -> list[AblationStep]:
    """Each step makes the most useful change that is left. It is empty if the goal is no gain."""
    current = space.default
    quality, goal_quality = model([current, goal])

    whole_gain = goal_quality - quality
    if whole_gain <= 0:
        return []

    unchanged = [name for name in goal if goal[name] != space.parameters[name].default]
    steps: list[AblationStep] = []

    while unchanged and len(steps) < max_steps:
        qualities = model([current | {name: goal[name]} for name in unchanged])
        best = int(np.argmax(qualities))
        name = unchanged.pop(best)

        share = (qualities[best] - quality) / whole_gain
        steps.append(AblationStep(name, goal[name], float(share)))

        current[name] = goal[name]
        quality = qualities[best]

    return steps
