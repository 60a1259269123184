"""How often a study claims a gain on a target whose parameters do nothing.

It uses the race, the test and the correction that `tune` uses, without its store and processes.
"""

import argparse

import numpy as np
from scipy import stats
from threadpoolctl import threadpool_limits

from benchmarks.configurators.problem import Problem
from benchmarks.configurators.searches import race
from benchmarks.harness import print_markdown
from tuner.search.verdict import Winner, compare, corrected
from tuner.space.categorical import Categorical
from tuner.space.numeric import Real
from tuner.space.space import Space
from tuner.space.values import Params, identity
from tuner.statistics import Floats
from tuner.study.direction import Direction
from tuner.study.seeds import derived_seed

_SPACE = Space({"x": Real(0.5, low=0.0, high=1.0), "choice": Categorical("a", ["a", "b"])})
_CLASS_COUNTS = (1, 12)
_MAX_RUNS = 12
_TRAINING_INSTANCES = range(3)
_TEST_INSTANCES = range(3, 23)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--studies", type=int, default=1000)
    study_count = parser.parse_args().studies

    with threadpool_limits(1):
        rows = [_row(class_count, study_count) for class_count in _CLASS_COUNTS]

    print_markdown(["classes", "studies", "claim a gain", "claim a loss"], rows)


def _row(class_count: int, study_count: int) -> list[object]:
    claim_a_gain = 0
    claim_a_loss = 0
    for study in range(study_count):
        verdicts = _verdicts(derived_seed(class_count, study), class_count)
        claim_a_gain += "better" in verdicts
        claim_a_loss += "worse" in verdicts

    rates = [_rate(claim_a_gain, study_count), _rate(claim_a_loss, study_count)]
    return [class_count, study_count, *rates]


def _verdicts(seed: int, class_count: int) -> list[str]:
    """Those of one study's classes."""
    winners = {str(cls): _tune_and_test(seed, cls) for cls in range(class_count)}
    return [winner.test.verdict for winner in corrected(winners).values()]


def _tune_and_test(seed: int, cls: int) -> Winner:
    def cost(params: Params, instance: int, run_seed: int) -> float:
        luck = np.random.default_rng(derived_seed(seed, cls, identity(params), instance, run_seed))
        return 10.0 ** (instance % 4) * luck.lognormal()

    def test_costs(params: Params) -> Floats:
        return np.array([[cost(params, instance, 0)] for instance in _TEST_INSTANCES])

    problem = Problem(_SPACE, cost, len(_TRAINING_INSTANCES), _MAX_RUNS, derived_seed(seed, cls))
    winner = race(problem)
    test = compare(test_costs(winner), test_costs(_SPACE.default), Direction.MINIMIZE.sign)
    return Winner(winner, winner == _SPACE.default, test)


def _rate(count: int, total: int) -> str:
    """With its 95 % interval."""
    low, high = stats.binomtest(count, total).proportion_ci()
    return f"{100 * count / total:.1f} % ({100 * low:.1f} to {100 * high:.1f})"


if __name__ == "__main__":
    main()
