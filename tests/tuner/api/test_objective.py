"""A study's class as an Optuna objective."""

import os
import pickle
import signal
import threading
import time
from statistics import fmean

import optuna
import pytest
from optuna.pruners import MedianPruner, NopPruner, WilcoxonPruner
from optuna.trial import FixedTrial, TrialState

import tuner
from tests.conftest import ROOT
from tests.processes import descendants, wait_until
from tests.studies import documented_example
from tuner import InputError
from tuner.execution.idle import close_idle_supervisors
from tuner.study.seeds import derived_seed

pytestmark = pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")

SCALES = [1, 10, 100, 1000, 2, 20]
SPACE = {
    "x": {"low": 0.0, "high": 1.0, "default": 0.987654321},
    "mode": {"choices": ["fine", "seed", "raise", "hang", "banned"], "default": "fine"},
    "most": {"low": 1, "high": 9, "default": 5},
    "fewest": {"low": 1, "high": "most", "default": 2},
    "heat": {"low": 0.0, "high": 1.0, "step": 0.1, "when": "most > 7"},
}


def study_of(**target):
    def cost(params, instance, seed):
        if params["mode"] == "raise":
            raise ValueError("no such mode")
        if params["mode"] == "hang":
            if "sign" in params:
                os.mkdir(params["sign"])  # noqa: PTH102
            time.sleep(600)
        return seed if params["mode"] == "seed" else SCALES[instance % 6] * (1 + params["x"])

    return {
        "target": {"python": cost, "direction": "minimize", **target},
        "space": SPACE,
        "forbid": "mode == 'banned'",
        "class": {"name": "all", "train": range(6), "test": range(6, 12)},
    }


@pytest.fixture(scope="module")
def objective():
    with tuner.objective(study_of()) as shared:
        yield shared


def optimized(objective, changes, pruner=None, study=None, **options):
    """A study with a trial for each change to the default."""
    study = study or optuna.create_study(direction="minimize", pruner=pruner or NopPruner())
    for change in changes:
        study.enqueue_trial(objective.default | change)

    study.optimize(objective, n_trials=len(changes), **options)
    return study


def test_the_value_is_the_plain_mean_and_the_default_keeps_its_digits(objective):
    (trial,) = optimized(objective, [{}]).trials

    assert trial.value == pytest.approx(fmean(SCALES) * 1.987654321, rel=1e-12)
    assert trial.user_attrs == {"params": objective.default, "runs": 6}
    assert objective(trial) == trial.value


def test_wilcoxon_gets_each_instance_by_its_id_with_one_seed_in_shuffled_orders(objective):
    first, second = optimized(objective, [{"mode": "seed"}] * 2, WilcoxonPruner()).trials
    seeds = {number: derived_seed(1, "all", str(number), 0) for number in range(6)}

    assert first.intermediate_values == second.intermediate_values == seeds
    assert list(first.intermediate_values) != list(second.intermediate_values)


def test_a_trial_that_wilcoxon_stops_has_its_mean_so_far_and_is_never_the_best(objective):
    study = optimized(objective, [{"x": 0.0}] + [{"x": 0.5}] * 5, WilcoxonPruner(p_threshold=0.3))
    stopped = [trial for trial in study.trials if trial.user_attrs["runs"] < 6]

    assert study.best_trial.number == 0
    assert len(stopped) == 2  # the others met the easy instances first, and ran on
    for trial in stopped:
        assert trial.value == fmean(trial.intermediate_values.values()) > study.best_value


def test_easy_instances_cannot_win_against_a_best_trial_that_lacks_some_scores(objective):
    study = optuna.create_study(direction="minimize", pruner=WilcoxonPruner(p_threshold=0.3))
    scores = dict.fromkeys(range(6), 0.5)
    study.add_trial(optuna.trial.create_trial(value=5000, intermediate_values=scores))

    optimized(objective, [{}], study=study)

    assert (study.trials[1].state, study.best_trial.number) == (TrialState.PRUNED, 0)


def test_other_pruners_compare_means_over_the_same_instances(objective):
    changes = [{"x": 0.5}, {"x": 1.0}, {"x": 0.0}]
    middling, bad, good = optimized(objective, changes, MedianPruner(n_startup_trials=1)).trials

    assert (bad.state, bad.user_attrs["runs"]) == (TrialState.PRUNED, 1)
    assert good.intermediate_values[5] == good.value == fmean(SCALES)
    for step in range(6):
        assert middling.intermediate_values[step] == pytest.approx(
            1.5 * good.intermediate_values[step]
        )


def test_the_configuration_that_ran_is_rounded_bounded_and_active(objective):
    change = {"x": 0.123456789, "most": 8, "fewest": 9, "heat": 0.1 + 0.2}
    (trial,) = optimized(objective, [change]).trials
    ran = {"x": 0.1235, "mode": "fine", "most": 8, "fewest": 8, "heat": 0.3}

    assert objective.configuration(trial.params) == trial.user_attrs["params"] == ran
    assert trial.value == pytest.approx(fmean(SCALES) * 1.1235)
    assert objective.configuration({"heat": 0.5}) == objective.default


def test_forbidden_and_failed_trials_are_pruned(objective):
    banned, failed = optimized(objective, [{"mode": "banned"}, {"mode": "raise"}]).trials

    assert (banned.state, banned.user_attrs["runs"]) == (TrialState.PRUNED, 0)
    assert (failed.state, failed.user_attrs["runs"]) == (TrialState.PRUNED, 1)
    assert failed.user_attrs["failure"].endswith("ValueError: no such mode")


def test_a_configuration_meets_the_default_on_the_test_instances(objective):
    test = objective.test({"x": 0.0})

    assert (test.verdict, test.wins, test.p_value) == ("better", 6, 2 / 64)
    assert (test.tuned, test.gain) == pytest.approx((fmean(SCALES), 1 - 1 / 1.987654321))
    assert objective.test({"mode": "raise"}).tuned_failures == 6


def test_threads_may_share_a_pickled_copy_and_closing_leaves_no_process(objective):
    close_idle_supervisors()
    before = set(descendants())

    with pickle.loads(pickle.dumps(objective)) as copy:
        study = optimized(copy, [{"x": 0.0}, {"x": 1.0}], n_jobs=2)

    assert sorted(trial.value for trial in study.trials) == [fmean(SCALES), 2 * fmean(SCALES)]
    assert set(descendants()) <= before


def test_bad_input_is_refused(objective):
    with pytest.raises(InputError, match="must minimize this objective"):
        optuna.create_study(direction="maximize").optimize(objective, n_trials=1)
    with pytest.raises(InputError, match="`params`: unknown parameter 'mose'; did you mean"):
        objective.test({"mose": 1})
    with pytest.raises(InputError, match="`params`: x = 2 is outside its range"):
        objective.test({"x": 2})
    with pytest.raises(InputError, match="is forbidden"):
        objective.test({"mode": "banned"})
    with pytest.raises(InputError, match="unknown class 'al'; did you mean 'all'"):
        tuner.objective(study_of(), "al")


def test_a_run_that_times_out_may_have_a_score():
    study = study_of(timeout=0.1) | {"class": {"name": "all", "train": [0], "test": [1]}}

    with tuner.objective(study, failure_score=77) as objective:
        trial = FixedTrial(objective.default | {"mode": "hang"})
        assert objective(trial) == 77

    assert trial.user_attrs["failure"].startswith("0 (timeout): ")


def test_a_broken_target_stops_the_study():
    with (
        tuner.objective(study_of(python=lambda *_: 1 / 0)) as objective,
        pytest.raises(InputError, match=r"the default fails everywhere.*ZeroDivisionError"),
    ):
        optimized(objective, [{"x": 0.5}])


@pytest.mark.parametrize("way", ["ctrl-c", "close"])
def test_an_interrupted_trial_leaves_no_process(way, tmp_path):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    close_idle_supervisors()
    before = set(descendants())
    objective = tuner.objective(study_of(params={"sign": tmp_path / "hanging"}))

    def interrupt():
        wait_until((tmp_path / "hanging").exists)
        if way == "close":
            objective.close()
        else:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        optimized(objective, [{"mode": "hang"}])

    assert set(descendants()) <= before


def test_the_example_in_the_docs_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}

    exec(documented_example("other-tuners.md", "In your own Optuna study"), names)

    assert names["best"]["x"] == pytest.approx(0.3, abs=0.05)
    assert names["test"].verdict == "better"
