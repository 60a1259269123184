"""tune --dry-run --try: showing one run of the default."""

import shlex
from collections.abc import Callable

from instances.files.errors import InputError
from tuner.execution.targets.program import ProgramTarget
from tuner.search.trial_run import SEED, try_default
from tuner.study.tuning import TuningStudy
from tuner.wording import amount, assignments, last_line

_LINES_SHOWN = 12


def show_trial_run(study: TuningStudy, show: Callable[[str], None]) -> None:
    """Its command, the end of its output and its score. A failed run is an InputError."""
    target = study.target
    trial = try_default(study)
    outcome = trial.outcome

    show(f"The default ({assignments(study.space.default)}) on {trial.source.name}:")
    if isinstance(target, ProgramTarget):
        arguments = target.arguments(outcome.params, trial.source, SEED, target.timeout)
        show(f"command  {shlex.join(arguments)}")
        show(f"from     {target.folder}")

    for index, line in enumerate(outcome.printed.splitlines()[-_LINES_SHOWN:]):
        label = "output" if index == 0 else ""
        show(f"{label:<9}| {line}")

    remark = last_line(outcome.output)
    if outcome.score is None:
        raise InputError(f"{target.name}: the default failed ({outcome.stop}): {remark}")

    unit = " seconds" if target.runtime else ""
    show(f"score    {amount(outcome.score)}{unit}, to {target.direction}")
    show(f"stopped  after {outcome.seconds:.2f} s: {outcome.stop}")
    if remark:
        show(f"note     {remark}")
