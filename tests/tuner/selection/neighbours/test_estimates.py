"""When the single best solver is left, and how true the intervals are."""

import numpy as np
import pytest

from tuner.nrp.selection.scenario import NRP_FEATURES, NrpScenario
from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours.estimates import estimate
from tuner.selection.neighbours.nearness import Neighbours
from tuner.selection.ranking import ranker_for
from tuner.selection.validation import assess, random_folds

FIRST_FOUR = Neighbours(np.arange(4), np.full(4, 0.25))


def scenario_with(scores, seconds=None, sizes=None, **more):
    """Of the methods "usual" and "other", with a limit of 10 s."""
    scores = np.array(scores, dtype=float)
    sizes = np.full(len(scores), 100) if sizes is None else sizes

    return NrpScenario(
        instances=[f"i{case}" for case in range(len(scores))],
        feature_names=list(NRP_FEATURES),
        features=np.array([[n, n, n, 0.3, 10, 4] for n in sizes], dtype=float),
        methods=["usual", "other"],
        scores=scores,
        seconds=np.full(scores.shape, 10.0) if seconds is None else np.array(seconds, dtype=float),
        **more,
    )


def estimate_for(scores, seconds=((10, 10),) * 4, **options):
    """Far from the four cases, "other" fails, so "usual" is the single best solver."""
    training = TrainingSet(scenario_with([*scores, [100, 0]], [*seconds, [10, 10]]), seed=1)
    return estimate(training, FIRST_FOUR, training.regrets, **options)


def test_a_steady_lead_is_followed():
    expected = estimate_for([[98, 100]] * 4)

    assert expected.order.tolist() == [1, 0]
    assert expected.regrets == pytest.approx([0.02, 0])


def test_the_same_lead_from_one_case_is_charged_with_its_doubt():
    expected = estimate_for([[92, 100], [100, 100], [100, 100], [100, 100]])

    doubt = 1.645 * np.std([0.08, 0, 0, 0]) / 2
    assert expected.order.tolist() == [0, 1]
    assert expected.regrets == pytest.approx([0.02, doubt])


@pytest.mark.parametrize(
    ("seconds", "trusts_speed", "first"),
    [
        ([[8, 2]] * 4, True, 1),
        ([[8, 2]] * 4, False, 0),
        ([[8, 1], [8, 9], [8, 9], [8, 9]], True, 0),
        ([[10, 9.8]] * 4, True, 0),
    ],
)
def test_a_tie_goes_to_a_method_that_is_clearly_quicker(seconds, trusts_speed, first):
    expected = estimate_for([[100_001, 100_000]] * 4, seconds, trusts_speed=trusts_speed)

    assert (expected.order[0], expected.regrets.tolist()) == (first, [0, 0])


def test_intervals_hold_four_fresh_runs_in_five():
    def noisy_scenario(seed):
        rng = np.random.default_rng(seed)
        sizes = np.geomspace(100, 10_000, 400)
        shortfalls = np.log10(sizes / 50) * rng.uniform(5, 15, 400)
        return scenario_with(np.column_stack([np.full(400, 100), 100 - shortfalls]), sizes=sizes)

    known, fresh = noisy_scenario(1), noisy_scenario(2)
    assessment = assess(known, random_folds(known.instances, 3, 1), seed=1)

    rankings = ranker_for(known, assessment, None, seed=1).rank(fresh.features)
    low, high = np.array([ranking[1]["interval"] for ranking in rankings]).T

    assert assessment.is_model_used and not assessment.beats_best_single
    assert 0.72 < np.mean((low <= fresh.regrets[:, 1]) & (fresh.regrets[:, 1] <= high)) < 0.88


def test_a_smaller_case_is_judged_earlier_in_its_run():
    early = np.tile([10.0, 20, 40, 60, 80, 90], (2, 2, 1))
    scenario = scenario_with([[100, 100]] * 2, sizes=[1000, 400], early_scores=early)

    regrets = scenario.regrets_by(scenario.features[0], share=0.5)

    assert regrets[:, 0] == pytest.approx([0.1, 0.4])
