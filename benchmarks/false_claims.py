"""How often a study claims a gain on a target whose parameters do nothing.

It uses the race, the test and the correction that `tune` uses, without its store and processes.
"""

import argparse

import numpy as np
from scipy import stats
from threadpoolctl import threadpool_limits

from benchmarks.configurators.searches import Problem, race
from benchmarks.harness import print_markdown
from tuner.search.verdict import compare
from tuner.space.categorical import Categorical
from tuner.space.numeric import Real
from tuner.space.space import Space
from tuner.space.values import Params, identity
from tuner.statistics import ALPHA, holm
from tuner.study.seeds import derived_seed

_SPACE = Space({"x": Real(0.5, low=0.0, high=1.0), "choice": Categorical("a", ["a", "b"])})
_TRAIN, _TEST, _RUNS = 3, 20, 12


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--studies", type=int, default=1000)
    studies, rows = parser.parse_args().studies, []
    for classes in (1, 12):
        with threadpool_limits(1):
            claims = [_claims(derived_seed(classes, study), classes) for study in range(studies)]
        rows.append(
            [
                classes,
                studies,
                *(_rate(sum(sign in each for each in claims), studies) for sign in (1, -1)),
            ]
        )
    print_markdown(["classes", "studies", "claim a gain", "claim a loss"], rows)


def _claims(seed: int, classes: int) -> set[int]:
    """The signs of the gains that one study calls significant."""
    tests = []
    for cls in range(classes):

        def cost(params: Params, instance: int, run_seed: int, cls: int = cls) -> float:
            luck = np.random.default_rng(
                derived_seed(seed, cls, identity(params), instance, run_seed)
            )
            return 10.0 ** (instance % 4) * luck.lognormal()

        winner = race(Problem(_SPACE, cost, _TRAIN, _RUNS, derived_seed(seed, cls)))
        unseen = range(_TRAIN, _TRAIN + _TEST)
        tuned, default = (
            np.array([[cost(params, at, 0)] for at in unseen])
            for params in (winner, _SPACE.default)
        )
        tests.append(compare(tuned, default, -1))
    adjusted = holm([test.p_value for test in tests])
    return {int(np.sign(test.gain)) for test, p in zip(tests, adjusted, strict=True) if p < ALPHA}


def _rate(count: int, total: int) -> str:
    low, high = stats.binomtest(count, total).proportion_ci()
    return f"{100 * count / total:.1f} % ({100 * low:.1f} to {100 * high:.1f})"


if __name__ == "__main__":
    main()
