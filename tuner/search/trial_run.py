"""One run of a study's default, to see that the target is set up rightly."""

import uuid
from dataclasses import dataclass

from tuner.execution.idle import close_idle_supervisors
from tuner.execution.jobs import INTERRUPTED
from tuner.study.sources import Source
from tuner.study.target import Outcome, RunContext
from tuner.study.tuning import TuningStudy

SEED = 1


@dataclass(frozen=True)
class TrialRun:
    source: Source
    outcome: Outcome


def try_default(study: TuningStudy) -> TrialRun:
    """On the first training instance. Nothing is stored."""
    source = study.classes[0].train[0]
    context = RunContext(lambda: False, visit=uuid.uuid4().hex)

    try:
        outcome = study.target.run(source, study.space.default, SEED, context)
    finally:
        close_idle_supervisors()

    if outcome.stop == INTERRUPTED:
        raise KeyboardInterrupt

    return TrialRun(source, outcome)
