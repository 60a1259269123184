"""What all targets share that run a user's own code: they give a score, and say nothing else."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from instances.files.tables import Table
from tuner.execution.idle import supervise
from tuner.execution.jobs import FINISHED, KILLED, Ending, Job
from tuner.space.space import Space
from tuner.space.values import Params, Value
from tuner.study.direction import Direction, read_direction
from tuner.study.limits import Limit
from tuner.study.sources import Source, opaque_sources
from tuner.study.target import Outcome, RunContext

_LEAST_TIMEOUT = 0.001


@dataclass(frozen=True, kw_only=True)
class BlackBoxTarget(ABC):
    """A kind adds `key`, `read`, `name`, `definition` and `job`."""

    folder: Path  # the study file's, which a run starts in
    direction: Direction
    params: Params
    timeout: float | None

    own_keys: ClassVar[tuple[str, ...]] = ("timeout",)

    @abstractmethod
    def job(self, source: Source, params: Params, seed: int, context: RunContext) -> Job:
        """A job whose result is the score, or None where there is none."""

    @property
    def defaults(self) -> Params:
        return {}

    @property
    def limit(self) -> Limit | None:
        return None

    @property
    def allowance(self) -> float:
        return self.timeout or math.inf

    def check_space(self, space: Space, place: str) -> None:
        return None

    def warnings_for(self, space: Space) -> list[str]:
        return []

    def find_sources(self, entries: list[str], folder: Path) -> list[Source]:
        return opaque_sources(entries, folder)

    def check_options(self, place: str, sources: list[Source]) -> None:
        return None

    def features(self, source: Source) -> dict[str, float]:
        return {}

    def run(self, source: Source, params: Params, seed: int, context: RunContext) -> Outcome:
        all_params = self.params | params
        job = self.job(source, all_params, seed, context)
        ending = supervise(job, is_cancelled=context.is_cancelled)

        stop = _stop_of(ending)
        has_score = stop == FINISHED
        return Outcome(
            params=all_params,
            options=source.options,
            score=ending.result if has_score else None,
            seconds=round(ending.seconds, 4),
            status="ok" if has_score else "failed",
            stop=stop,
            output="" if has_score else ending.output,
            was_killed_from_outside=ending.was_killed_from_outside,
        )


def read_shared_fields(table: Table, folder: Path) -> dict[str, Any]:
    """The fields of a `BlackBoxTarget`, from [target]."""
    direction = read_direction(table)

    params = table.get("params", dict, {})
    if not all(isinstance(value, Value) for value in params.values()):
        raise table.error("params must hold only text, numbers, or true and false")

    timeout = table.get("timeout", float, None, least=_LEAST_TIMEOUT)
    return {"folder": folder, "direction": direction, "params": params, "timeout": timeout}


def _stop_of(ending: Ending) -> str:
    if ending.stop == KILLED:
        return "timeout"
    if ending.stop != FINISHED:
        return ending.stop
    if ending.result is None:
        return "no_number"
    if not math.isfinite(ending.result):
        return "not_finite"

    return FINISHED
