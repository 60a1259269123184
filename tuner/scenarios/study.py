"""A scenario of either tool, and the tuning study that it comes to."""

import os
import warnings
from dataclasses import dataclass, field
from pathlib import Path

from instances.files.errors import InputError
from tuner.execution.workers import job_count
from tuner.scenarios.options import absolute
from tuner.scenarios.runner import RunnerTarget
from tuner.scenarios.splits import even_sample, split
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.study.classes import InstanceClass
from tuner.study.seeds import derived_seed
from tuner.study.sources import OPTION_NAMES, Source
from tuner.study.tuning import MAX_RUNS, RUNS_PER_START, TuningStudy

DEFAULT_SEED = 1

_CLASS_NAME = "all"
_RUNS_WITHIN_A_TIME = 20_000  # at most, where the budget is only in seconds

# The race may use fewer still. The sample is part of a stored study, so it cannot change.
_RUNS_PER_INSTANCE = 5
_CUTOFFS_PER_INSTANCE = 3  # fewer, since most runs end well before the cut-off
_LEAST_TIMED_INSTANCES = 3

_FOLDER_NAME_LENGTH = 40


@dataclass(frozen=True)
class Scenario:
    path: Path
    target: RunnerTarget
    space: Space  # with its baseline
    train: list[Source]
    test: list[Source]  # there may be none
    seed: int

    # The budget, in one or both.
    max_runs: int | None
    max_seconds: float | None

    starts: list[Params] = field(default_factory=list)
    jobs: int = 1  # both tools' default, and their runners may count on it


def study_of(scenario: Scenario) -> TuningStudy:
    train, test = split(
        scenario.train,
        scenario.test,
        scenario.seed,
        str(scenario.path),
        is_deterministic=scenario.target.is_deterministic,
    )
    max_runs = min(scenario.max_runs or _RUNS_WITHIN_A_TIME, MAX_RUNS)
    train = _affordable(train, max_runs, scenario)

    needed = 2 * len(train) + RUNS_PER_START * len(scenario.starts)
    if max_runs < needed:
        raise InputError(
            f"{scenario.path}: a budget of {max_runs} cannot compare the baseline with "
            f"{len(scenario.starts) or 'any'} other configurations; that takes {needed} runs"
        )

    return TuningStudy(
        name=scenario.path.stem,
        seed=scenario.seed,
        max_runs=max_runs,
        test_seeds=1,
        target=scenario.target,
        space=scenario.space,
        classes=[InstanceClass(_CLASS_NAME, dict.fromkeys(OPTION_NAMES), train, test)],
        starts=scenario.starts,
        max_seconds=scenario.max_seconds,
        jobs=min(scenario.jobs, job_count(None)),
        folder_name=_folder_name(scenario.path),
    )


def _affordable(train: list[Source], max_runs: int, scenario: Scenario) -> list[Source]:
    count = max(1, max_runs // _RUNS_PER_INSTANCE)

    cutoff = scenario.target.timeout
    if scenario.max_seconds and cutoff:
        within_time = int(scenario.max_seconds / cutoff / _CUTOFFS_PER_INSTANCE)
        count = min(count, max(within_time, _LEAST_TIMED_INSTANCES))

    if count >= len(train):
        return train

    warnings.warn(
        f"{scenario.path}: the budget cannot pay for {len(train)} training instances, "
        f"so the search draws on an even sample of {count}",
        stacklevel=1,
    )
    return even_sample(train, count, derived_seed(scenario.seed, "sample"))


def _folder_name(path: Path) -> str:
    """Most are called scenario.txt, many in folders of the same name, so the way there counts."""
    way = os.path.relpath(path.resolve())
    words = f"{absolute(path).parent.name}-{path.stem}"
    return f"{words[:_FOLDER_NAME_LENGTH]}-{derived_seed(way):08x}"
