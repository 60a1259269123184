"""The configurators that run in this process, each as a function from a problem to its winner."""

from statistics import fmean

import numpy as np
import optuna

from benchmarks.configurators.problem import Problem
from tuner.search.race.loop import Race
from tuner.search.race.state import RaceState
from tuner.search.samplers.choice import named_sampler
from tuner.search.trials import quiet_optuna
from tuner.space.values import Params
from tuner.study.samplers import OUR_SAMPLER


def race(problem: Problem, sampler_name: str = OUR_SAMPLER) -> Params:
    """The search that `tune` makes, without its store and processes."""
    state = RaceState(problem.max_runs)
    sampler = named_sampler(sampler_name, problem.seed)
    search = Race(
        "all", problem.space, problem.instance_count, problem.seed, state, sampler=sampler
    )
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


def tpe_with_wilcoxon(problem: Problem) -> Params:
    """As Optuna's manual advises: instances in random order, and a stopped trial has its mean."""
    rng = np.random.default_rng(problem.seed)
    runs_left = problem.max_runs

    def mean_cost(trial: optuna.Trial) -> float:
        nonlocal runs_left
        params = problem.space.suggest(trial)

        costs = []
        for instance in rng.permutation(problem.instance_count).tolist():
            if runs_left == 0:
                raise optuna.TrialPruned

            runs_left -= 1
            costs.append(problem.cost(params, instance, 0))

            trial.report(costs[-1], instance)
            if trial.should_prune():
                break

        return fmean(costs)

    with quiet_optuna():
        sampler = optuna.samplers.TPESampler(seed=problem.seed)
        study = optuna.create_study(sampler=sampler, pruner=optuna.pruners.WilcoxonPruner())
        study.enqueue_trial(problem.space.default)

        while runs_left:
            study.optimize(mean_cost, n_trials=1)

    return _best_params(problem, study)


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

    return _best_params(problem, study)


def _best_params(problem: Problem, study: optuna.Study) -> Params:
    """As they were run, which is after the space has rounded them."""
    return problem.space.suggest(optuna.trial.FixedTrial(study.best_params))
