"""The smallest Python target: a noisy bowl, whose bottom is at x = 0.3."""

import random
from typing import Any


def cost(params: dict[str, Any], instance: str, seed: int) -> float:
    noise = random.Random(f"{instance} {seed}").gauss(0, 0.01)
    return 1 + (params["x"] - 0.3) ** 2 + noise
