"""SMAC3's algorithm-configuration facade, as a script for an environment without this project.

It reads a scenario as a line of JSON, then writes a line for each run and reads its cost. The last
line is the winner.
"""

import json
import logging
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from ConfigSpace import Categorical, Configuration, ConfigurationSpace, Float, InCondition, Integer
from smac import AlgorithmConfigurationFacade, Scenario


def main() -> None:
    # SMAC3 logs to standard output, so keep a copy of that for ourselves and send it elsewhere.
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    os.environ["LOKY_MAX_CPU_COUNT"] = "1"  # its forest would take every core, and be slower for it

    def send(configuration: Configuration, **run: int) -> None:
        message = {"params": dict(configuration), **run}
        line = json.dumps(message, default=lambda numpy_scalar: numpy_scalar.item())
        print(line, file=channel, flush=True)

    def cost(config: Configuration, instance: str, seed: int) -> float:
        send(config, instance=int(instance), seed=seed)
        return float(input())

    given = json.loads(sys.stdin.readline())

    with tempfile.TemporaryDirectory() as scratch:
        scenario = _scenario(given, Path(scratch))
        facade = AlgorithmConfigurationFacade(scenario, cost, logging_level=logging.ERROR)
        send(facade.optimize())


def _scenario(given: dict[str, Any], folder: Path) -> Scenario:
    instances = [str(index) for index in range(given["instances"])]

    # Its manual's advice for instances that have no features.
    features = {instance: [float(instance)] for instance in instances}

    return Scenario(
        _configuration_space(given["dimensions"], given["seed"]),
        output_directory=folder,
        instances=instances,
        instance_features=features,
        n_trials=given["runs"],
        seed=given["seed"],
    )


def _configuration_space(parameters: dict[str, dict[str, Any]], seed: int) -> ConfigurationSpace:
    space = ConfigurationSpace(seed=seed)
    for name, definition in parameters.items():
        space.add(_hyperparameter(name, definition))

        for parent, values in definition["when"].items():
            space.add(InCondition(space[name], space[parent], values))

    return space


def _hyperparameter(name: str, definition: dict[str, Any]) -> Any:
    default = definition["default"]
    if "levels" in definition:
        return Categorical(name, definition["levels"], default=default, ordered=True)
    if definition["choices"]:
        return Categorical(name, definition["choices"], default=default)

    kind = Integer if isinstance(definition["low"], int) else Float
    bounds = (definition["low"], definition["high"])
    return kind(name, bounds, default=default, log=definition["log"])


if __name__ == "__main__":
    main()
