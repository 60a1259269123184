"""A method that follows the steps in docs/architecture.md."""

from dataclasses import dataclass

import numpy as np

from cmsa.parameters import Parameters, number


@dataclass(frozen=True)
class GreedyParams:
    noise: float = number(0.0, 0.0, 10.0, "how far each weight is shaken")


class Greedy:
    """Packs the customers by falling weight, again and again."""

    name = "greedy"
    parameters = Parameters(name, GreedyParams)

    def check_countable(self, params):
        return None  # `pack` charges for its work

    def warm_up(self, params):
        from cmsa.strategies.warm_up import compile_basics

        compile_basics()

    def run(self, run, params):
        from cmsa.constructions.packing import pack

        weights = run.problem.weights

        while not run.should_stop():
            shaken = weights * run.rng.lognormal(sigma=params["noise"], size=len(weights))
            run.offer(pack(run.problem, np.argsort(-shaken, kind="stable")))
            run.count_iteration()

        return run.finish()
