"""What a tuning study will take, and whether that is enough to show anything."""

import warnings
from dataclasses import replace

from tuner.execution.progress import Plan
from tuner.statistics import pairs_needed
from tuner.study.tuning import TuningStudy


def plan_of(study: TuningStudy) -> Plan:
    """What the search and the test take at most."""
    return replace(_plan_of_runs(study), hours=study.max_hours)


def _plan_of_runs(study: TuningStudy) -> Plan:
    test_runs = sum(2 * study.test_seeds * len(cls.test) for cls in study.classes)
    runs = study.max_runs * len(study.classes) + test_runs

    target = study.target
    if target.limit is not None:
        total = runs * target.limit.amount
        return Plan(runs, total, total if study.is_counted else None)

    if study.max_seconds is not None:
        return Plan(runs, study.max_seconds + test_runs * (target.timeout or 0))

    if target.timeout is not None:
        return Plan(runs, runs * target.timeout)

    return Plan(runs, None)


def warn_of_weaknesses(study: TuningStudy) -> None:
    """Warn of parameters that have no effect, and of too few runs or test instances."""
    weaknesses = study.target.warnings_for(study.space)
    needed = pairs_needed(len(study.classes))

    for cls in study.classes:
        if len(cls.test) < needed:
            weaknesses.append(
                f"class {cls.name!r}: {len(cls.test)} test instances are too few to show a gain; "
                f"that takes {needed}"
            )

        advised = study.advised_runs(cls)
        if study.max_runs < advised:
            weaknesses.append(
                f"class {cls.name!r}: runs = {study.max_runs} leaves room for few candidates; "
                f"a useful search takes at least {advised}"
            )

    for weakness in weaknesses:
        warnings.warn(weakness, stacklevel=1)
