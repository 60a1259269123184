"""The sampler that a study asks for, as an object for each class."""

import copy
from collections.abc import Callable

from optuna.samplers import BaseSampler, CmaEsSampler, QMCSampler, RandomSampler, TPESampler

from tuner.search.trials import quiet_optuna
from tuner.study.samplers import OUR_SAMPLER
from tuner.study.seeds import derived_seed
from tuner.study.tuning import TuningStudy

_SEED_RANGE = 2**32

_BY_NAME: dict[str, Callable[[int], BaseSampler]] = {
    "tpe": lambda seed: TPESampler(seed=seed, multivariate=True, group=True),
    "cmaes": lambda seed: CmaEsSampler(seed=seed, warn_independent_sampling=False),
    "qmc": lambda seed: QMCSampler(seed=seed, scramble=True, warn_independent_sampling=False),
    "random": RandomSampler,
}


def named_sampler(name: str, seed: int) -> BaseSampler | None:
    """None stands for ours, which the race makes itself."""
    if name == OUR_SAMPLER:
        return None

    with quiet_optuna():
        return _BY_NAME[name](seed % _SEED_RANGE)


def samplers_of(study: TuningStudy) -> list[BaseSampler | None]:
    """One for each class. A sampler remembers its study, so later classes get copies of it."""
    sampler = study.sampler
    if isinstance(sampler, str):
        return [named_sampler(sampler, derived_seed(study.seed, cls.name)) for cls in study.classes]

    return [sampler, *(copy.deepcopy(sampler) for _ in study.classes[1:])]
