"""Our sampler in plain Optuna studies."""

import math

import numpy as np
import optuna
import pytest

from tests.studies import documented_example
from tuner import InputError, SurrogateSampler


def optimised(objective, trials, seed=1, **options):
    study = optuna.create_study(sampler=SurrogateSampler(seed), **options)
    study.optimize(objective, n_trials=trials)
    return study


def bowl(trial):
    x = trial.suggest_float("x", -5, 5)
    size = trial.suggest_int("size", 1, 1000, log=True)
    return (x - 2) ** 2 + (math.log10(size) - 1) ** 2


@pytest.mark.parametrize(("direction", "sign"), [("minimize", 1), ("maximize", -1)])
def test_it_finds_the_optimum_in_either_direction(direction, sign):
    study = optimised(lambda trial: sign * bowl(trial), 30, direction=direction)

    assert sign * study.best_value < 0.05


def test_the_docs_example_runs():
    names = {}

    exec(documented_example("other-tuners.md", "Our sampler"), names)

    assert names["study"].best_params["x"] == pytest.approx(2, abs=0.1)


def test_the_seed_fixes_its_trials():
    def params_with(seed):
        return [trial.params for trial in optimised(bowl, 14, seed).trials]

    assert params_with(seed=1) == params_with(seed=1) != params_with(seed=2)


def test_it_follows_branches_steps_and_ranges_that_narrow():
    def objective(trial):
        kind = trial.suggest_categorical("kind", [None, "deep", 2.5])
        if kind != "deep":
            return 3 + trial.suggest_float("rate", 0, 1, step=0.25)

        high = trial.suggest_int("high", 2, 20, step=2)
        low = trial.suggest_int("low", 0, high)
        assert low <= high
        return abs(high - 8) / 10 + abs(low - 5) / 10

    study = optimised(objective, 45)

    assert study.best_params["kind"] == "deep"
    assert study.best_value <= 0.1
    assert {trial.params.get("rate", 0) for trial in study.trials} <= {0, 0.25, 0.5, 0.75, 1}


@pytest.mark.parametrize(("low", "high", "best"), [(0, 5, 3), (10, 30, 22)])
def test_it_follows_a_range_that_widens_or_moves(low, high, best):
    study = optimised(lambda trial: (trial.suggest_float("x", 0, 1) - best) ** 2, 11)

    study.optimize(lambda trial: (trial.suggest_float("x", low, high) - best) ** 2, n_trials=24)

    assert study.best_params["x"] == pytest.approx(best, rel=0.03)


def test_it_keeps_away_from_failed_trials():
    def objective(trial):
        x = trial.suggest_float("x", 0, 1)
        return math.nan if x < 0.5 else (x - 0.8) ** 2

    study = optimised(objective, 28)

    assert study.best_params["x"] == pytest.approx(0.8, abs=0.03)
    assert sum(trial.params["x"] < 0.5 for trial in study.trials[10:]) <= 4


def test_it_learns_from_trials_that_saw_few_and_unlike_instances():
    rng = np.random.default_rng(1)

    def objective(trial):
        x = trial.suggest_float("x", 0, 1)
        for instance in rng.permutation(4)[:2].tolist():
            trial.report(100 * instance + (x - 0.3) ** 2, instance)

        raise optuna.TrialPruned

    study = optimised(objective, 25)

    late = [trial.params["x"] for trial in study.trials[-9:]]
    assert np.median(late) == pytest.approx(0.3, abs=0.05)


def test_several_objectives_are_refused():
    with pytest.raises(InputError, match="takes one objective"):
        optimised(lambda trial: (bowl(trial), 1), 1, directions=["minimize", "minimize"])
