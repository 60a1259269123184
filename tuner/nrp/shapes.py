"""How alike two instances are, for carrying tuned parameters from one to the other."""

import math
from collections.abc import Mapping

SHAPE_FEATURES = ("n", "m", "k", "ratio", "requests")

# Shape counts for more than size: the paper's groups differ in m / n and k / n.
_RATIO_WEIGHT = 4
_SIZE_WEIGHT = 0.1


def shape_distance(one: Mapping[str, float], other: Mapping[str, float]) -> float:
    """Between two instances' features."""
    return math.dist(_shape_of(one), _shape_of(other))


def _shape_of(features: Mapping[str, float]) -> list[float]:
    n = max(features["n"], 1)
    return [
        math.log((features["m"] + 1) / n),
        features["k"] / n,
        _RATIO_WEIGHT * features["ratio"],
        math.log(features["requests"] + 1),
        _SIZE_WEIGHT * math.log(n),
    ]
