"""Each configurator as a function from a problem to its winner.

Costs are minimised, and all start from the default.
"""

import json
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import optuna

from tuner.search.race.loop import Race
from tuner.search.race.state import RaceState
from tuner.search.trials import quiet_optuna
from tuner.space.space import Space
from tuner.space.values import Params

Cost = Callable[[Params, int, int], float]  # of parameters, an instance's number and a seed

_SMAC_SCRIPT = Path(__file__).with_name("smac_process.py")


@dataclass(frozen=True)
class Problem:
    space: Space
    cost: Cost
    instance_count: int  # for training; they are numbered from 0
    max_runs: int
    seed: int


def race(problem: Problem) -> Params:
    """The search that `tune` makes, without its store and processes."""
    state = RaceState(problem.max_runs)
    search = Race("benchmark", problem.space, problem.instance_count, problem.seed, state)
    scores: list[float] = []

    while state.winner is None:
        search.advance(scores)

        for run in state.runs[len(scores) :]:
            seed, instance = divmod(run.block, problem.instance_count)
            cost = problem.cost(state.candidates[run.candidate], instance, seed)
            scores.append(-cost)

    return state.candidates[state.winner]


def random_search(problem: Problem) -> Params:
    return _plain_optuna(problem, optuna.samplers.RandomSampler(problem.seed))


def tpe(problem: Problem) -> Params:
    return _plain_optuna(problem, optuna.samplers.TPESampler(seed=problem.seed))


def smac(problem: Problem, python: str) -> Params:
    """In another interpreter, which asks this one for each run's cost."""
    scenario = {
        "instances": problem.instance_count,
        "runs": problem.max_runs,
        "seed": problem.seed,
        **problem.space.definition(),
    }
    command = [python, "-P", "-Wignore", str(_SMAC_SCRIPT)]

    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdin is not None and process.stdout is not None
        print(json.dumps(scenario), file=process.stdin, flush=True)

        for line in process.stdout:
            message = json.loads(line)
            if "instance" not in message:
                return message["params"]

            cost = problem.cost(message["params"], message["instance"], message["seed"])
            print(cost, file=process.stdin, flush=True)

    raise RuntimeError("SMAC3 ended without a winner")


def _plain_optuna(problem: Problem, sampler: optuna.samplers.BaseSampler) -> Params:
    """A trial is the mean over all the training instances, with the same seeds."""

    def mean_cost(trial: optuna.Trial) -> float:
        params = problem.space.suggest(trial)
        costs = [problem.cost(params, instance, 0) for instance in range(problem.instance_count)]
        return float(np.mean(costs))

    with quiet_optuna():
        study = optuna.create_study(sampler=sampler)
        study.enqueue_trial(problem.space.default)
        study.optimize(mean_cost, n_trials=problem.max_runs // problem.instance_count)

    return study.best_params
