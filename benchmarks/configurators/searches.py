"""Each configurator as a function from a problem to its winner. Costs are minimised, and all start from the default."""

import json
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import optuna

from tuner.search.race import Race, RaceState
from tuner.search.trials import quiet_optuna
from tuner.space.space import Space
from tuner.space.values import Params


@dataclass(frozen=True)
class Problem:
    space: Space
    cost: Callable[
        [Params, int, int], float
    ]  # of parameters, the number of a training instance, and a seed
    instances: int
    runs: int
    seed: int


def race(problem: Problem) -> Params:
    """The search that `tune` makes, without its store and processes."""
    state = RaceState(problem.runs)
    search, scores = (
        Race(problem.space, problem.instances, problem.seed, state),
        list[float | None](),
    )
    while state.winner is None:
        search.advance(scores)
        for candidate, block in state.runs[len(scores) :]:
            seed, instance = divmod(block, problem.instances)
            scores.append(-problem.cost(state.candidates[candidate], instance, seed))
    return state.candidates[state.winner]


def random_search(problem: Problem) -> Params:
    return _plain_optuna(problem, optuna.samplers.RandomSampler(problem.seed))


def tpe(problem: Problem) -> Params:
    return _plain_optuna(problem, optuna.samplers.TPESampler(seed=problem.seed))


def smac(problem: Problem, python: str) -> Params:
    scenario = {
        "instances": problem.instances,
        "runs": problem.runs,
        "seed": problem.seed,
    } | problem.space.definition()
    command = [python, "-P", "-Wignore", str(Path(__file__).with_name("smac_process.py"))]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdin is not None and process.stdout is not None
        print(json.dumps(scenario), file=process.stdin, flush=True)
        for line in process.stdout:
            asked = json.loads(line)
            if "instance" not in asked:
                return asked["params"]
            print(
                problem.cost(asked["params"], asked["instance"], asked["seed"]),
                file=process.stdin,
                flush=True,
            )
    raise RuntimeError("SMAC3 ended without a winner")


def _plain_optuna(problem: Problem, sampler: optuna.samplers.BaseSampler) -> Params:
    """A trial is the mean over all the training instances, with the same seeds."""

    def mean_cost(trial: optuna.Trial) -> float:
        params = problem.space.suggest(trial)
        return float(
            np.mean([problem.cost(params, instance, 0) for instance in range(problem.instances)])
        )

    with quiet_optuna():
        study = optuna.create_study(sampler=sampler)
        study.enqueue_trial(problem.space.default)
        study.optimize(mean_cost, n_trials=problem.runs // problem.instances)
    return study.best_params
