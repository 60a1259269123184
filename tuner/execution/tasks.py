"""One run of a study, as a worker gets it."""

import hashlib
import json
import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

from tuner.execution.rows import Row
from tuner.space.values import Params
from tuner.study.sources import Source
from tuner.study.target import Outcome, RunContext, Target
from tuner.version import version

TRAIN = "train"
TEST = "test"
_KEY_LENGTH = 24

_logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Task:
    cls: str
    phase: str  # TRAIN or TEST in a tuning study, and otherwise the study's kind
    label: str
    source: Source
    target: Target
    params: Params  # on top of the target's fixed ones
    seed: int
    cap: float | None = None  # seconds, short of a runtime's cut-off

    @property
    def time(self) -> float | None:
        return self.target.limit.time if self.target.limit else None

    @property
    def work(self) -> float | None:
        return self.target.limit.work if self.target.limit else None

    @cached_property
    def key(self) -> str:
        """What makes two runs of one study the same run. Stored folders resume by it."""
        # In tuning, the same configuration is the same run under any label.
        label = "" if self.phase in (TRAIN, TEST) else self.label

        parts = [
            self.cls,
            self.phase,
            label,
            self.source.digest,
            self.params,
            self.seed,
            self.source.options["ratio"],
            self.time,
        ]
        if self.work is not None:
            parts.append(self.work)
        if self.cap is not None:
            parts.append({"cap": self.cap})

        text = json.dumps(parts, sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:_KEY_LENGTH]


def taking_turns(task_lists: Iterable[Sequence[Task]]) -> list[Task]:
    """Every list's first task, then every list's second, and so on."""
    return [task for turn in zip_longest(*task_lists) for task in turn if task is not None]


def perform(task: Task, context: RunContext) -> Row:
    context = replace(context, cap=task.cap)
    outcome = task.target.run(task.source, task.params, task.seed, context)

    if outcome.was_killed_from_outside:
        # That says nothing of its parameters, so it gets a second try.
        _logger.debug("%s on %s was killed from outside; retrying", task.label, task.source.name)
        outcome = task.target.run(task.source, task.params, task.seed, context)

    return _row_of(task, outcome)


def _row_of(task: Task, outcome: Outcome) -> Row:
    return Row(
        key=task.key,
        cls=task.cls,
        phase=task.phase,
        instance=task.source.name,
        ratio=outcome.options["ratio"],
        budget=outcome.options["budget"],
        time=task.time,
        seed=task.seed,
        label=task.label,
        method=task.target.name,
        params=outcome.params,
        score=outcome.score,
        seconds=outcome.seconds,
        status=outcome.status,
        stop=outcome.stop,
        version=version(),
        iterations=outcome.iterations,
        bound=outcome.bound,
        features=outcome.features,
        trace=outcome.trace,
        output=outcome.output,
        work=task.work,
        work_spent=outcome.work_spent,
        pace=outcome.pace,
    )
