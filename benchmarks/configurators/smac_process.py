"""SMAC3's algorithm-configuration facade, as a script for an environment that has `smac` and not this project.

It reads a scenario as a line of JSON, then writes a line for each run and reads its cost. The last line is the winner.
"""

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import ConfigSpace
from smac import AlgorithmConfigurationFacade, Scenario


def _configuration_space(
    dimensions: dict[str, dict[str, Any]], seed: int
) -> ConfigSpace.ConfigurationSpace:
    space = ConfigSpace.ConfigurationSpace(seed=seed)
    for name, one in dimensions.items():
        if one["choices"]:
            space.add(ConfigSpace.Categorical(name, one["choices"], default=one["default"]))
        else:
            kind = ConfigSpace.Integer if isinstance(one["low"], int) else ConfigSpace.Float
            space.add(kind(name, (one["low"], one["high"]), default=one["default"], log=one["log"]))
        for parent, values in one["when"].items():
            space.add(ConfigSpace.InCondition(space[name], space[parent], values))
    return space


def main() -> None:
    channel = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # SMAC3 logs to standard output
    os.environ["LOKY_MAX_CPU_COUNT"] = "1"  # its forest would take every core, and be slower for it

    def send(configuration: ConfigSpace.Configuration, **rest: int) -> None:
        message = {"params": dict(configuration), **rest}
        print(json.dumps(message, default=lambda value: value.item()), file=channel, flush=True)

    def cost(config: ConfigSpace.Configuration, instance: str, seed: int) -> float:
        send(config, instance=int(instance), seed=seed)
        return float(input())

    given = json.loads(sys.stdin.readline())
    names = [str(index) for index in range(given["instances"])]
    with tempfile.TemporaryDirectory() as scratch:
        scenario = Scenario(
            _configuration_space(given["dimensions"], given["seed"]),
            output_directory=Path(scratch),
            instances=names,
            instance_features={
                name: [float(name)] for name in names
            },  # its manual's advice where there are none
            n_trials=given["runs"],
            seed=given["seed"],
        )
        send(AlgorithmConfigurationFacade(scenario, cost, logging_level=40).optimize())


if __name__ == "__main__":
    main()
