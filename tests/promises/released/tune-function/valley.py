"""A target that fails on every jump, and logs each call beside itself."""

import json
import math
from pathlib import Path


def run(params, instance, seed):
    with Path(__file__).with_name("calls.log").open("a") as log:
        print(json.dumps([params, instance, seed]), file=log)

    if params["move"] == "jump":
        return math.nan

    depth = int(instance.partition(":")[2])
    miss = math.log(params["steps"] / 40) ** 2 + abs(params.get("heat", 1.0) - 0.4)
    return params["floor"] + depth + miss
