"""What all targets share that run a user's own code: they give a score, and say nothing else."""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, ClassVar, Self

from instances.files.tables import Table
from tuner.execution.idle import supervise
from tuner.execution.jobs import CAPPED, FINISHED, KILLED, Ending, Job
from tuner.execution.quotas import OUT_OF_MEMORY, OUT_OF_TIME, UNLIMITED, Quota
from tuner.execution.targets.findings import NO_NUMBER, NOT_FINITE, Finding
from tuner.space.space import Space
from tuner.space.values import Params, Value
from tuner.study.direction import Direction, read_direction
from tuner.study.limits import Limit
from tuner.study.opaque_sources import opaque_sources
from tuner.study.runtime import Runtime, read_runtime
from tuner.study.sources import Source
from tuner.study.target import Outcome, RunContext

_LEAST_TIMEOUT = 0.001
_LEAST_RUNTIME = 0.0001  # so that ratios of runtimes exist

# A cut-off is in CPU seconds. The wall's deadline only catches a run that waits for ever.
_WALL_PER_CPU_SECOND = 5
_WALL_GRACE_SECONDS = 2

_MEMORY = re.compile(r"(\d+\.?\d*) *([kmgt])(i?)b?", re.IGNORECASE)
_POWERS = {"k": 1, "m": 2, "g": 3, "t": 4}


@dataclass(frozen=True, kw_only=True)
class BlackBoxTarget(ABC):
    """A kind adds `key`, `read`, `name`, `definition` and `job`."""

    folder: Path  # which a run starts in
    direction: Direction
    params: Params
    timeout: float | None
    runtime: Runtime | None = None
    memory: int | None = None  # bytes
    is_deterministic: bool = False
    has_assumed_direction: bool = False

    own_keys: ClassVar[tuple[str, ...]] = (
        *("timeout", "memory", "deterministic"),
        *("objective", "penalty", "capping"),
    )

    @abstractmethod
    def job(self, source: Source, params: Params, seed: int, context: RunContext) -> Job:
        """A job whose result `interpret` understands."""

    def interpret(self, result: Any, context: RunContext) -> Finding:
        """Of a job that finished. Here its result is the score, or None where there is none."""
        return Finding(NO_NUMBER if result is None else FINISHED, result)

    def supervised_quota(self, context: RunContext) -> Quota:
        """What the supervisor holds the job's process to."""
        return self.quota(context)

    @property
    def defaults(self) -> Params:
        return {}

    @property
    def limit(self) -> Limit | None:
        return None

    @property
    def allowance(self) -> float:
        if self.runtime is not None:
            return _WALL_PER_CPU_SECOND * self.runtime.cutoff + _WALL_GRACE_SECONDS

        return self.timeout or math.inf

    def timeout_in(self, context: RunContext) -> float | None:
        """One run's own: its cap, where it has one."""
        return context.cap or self.timeout

    def quota(self, context: RunContext) -> Quota:
        quota = UNLIMITED
        if self.runtime is not None:
            quota = replace(quota, cpu_seconds=context.cap or self.runtime.cutoff)
        if self.memory is not None:
            quota = replace(quota, memory=self.memory)

        return quota

    def shared_definition(self) -> dict[str, Any]:
        """For `target_definition`. Only what is set, so that older folders still match."""
        shared: dict[str, Any] = {}
        if self.runtime is not None:
            shared["runtime"] = asdict(self.runtime)
        if self.memory is not None:
            shared["memory"] = self.memory
        if self.is_deterministic:
            shared["deterministic"] = True

        return shared

    def fitted_to(self, space: Space, place: str) -> Self:
        return self

    def warnings_for(self, space: Space) -> list[str]:
        if not self.has_assumed_direction:
            return []

        return [
            "the target gives no direction, so its score is maximised; "
            'for a cost, write direction = "minimize"'
        ]

    def find_sources(self, entries: list[str], folder: Path) -> list[Source]:
        return opaque_sources(entries, folder)

    def check_options(self, place: str, sources: list[Source]) -> None:
        return None

    def features(self, source: Source) -> dict[str, float]:
        return {}

    def run(self, source: Source, params: Params, seed: int, context: RunContext) -> Outcome:
        all_params = self.params | params
        job = self.job(source, all_params, seed, context)
        quota = self.supervised_quota(context)
        ending = supervise(job, is_cancelled=context.is_cancelled, quota=quota)

        finding = self._finding_of(ending, context)
        if self.runtime is not None:
            finding = _as_runtime(finding, self.runtime, context.cap)

        output = finding.remark
        if finding.score is None:
            output = "\n".join(filter(None, [ending.output.rstrip(), finding.remark]))

        return Outcome(
            params=all_params,
            options=source.options,
            score=finding.score,
            seconds=round(ending.seconds if finding.seconds is None else finding.seconds, 4),
            status="failed" if finding.score is None else "ok",
            stop=finding.stop,
            output=output,
            printed=ending.output,
            was_killed_from_outside=ending.was_killed_from_outside,
        )

    def _finding_of(self, ending: Ending, context: RunContext) -> Finding:
        if ending.stop == KILLED:
            return Finding(OUT_OF_TIME, remark=f"it was killed after {self.allowance:g} s")
        if ending.stop == OUT_OF_MEMORY:
            return Finding(OUT_OF_MEMORY, remark=f"it passed its {self.memory:,} bytes of memory")
        if ending.stop != FINISHED:
            return Finding(ending.stop)

        finding = self.interpret(ending.result, context)
        if finding.score is not None and not math.isfinite(finding.score):
            return Finding(NOT_FINITE)

        return finding


def read_shared_fields(table: Table, folder: Path) -> dict[str, Any]:
    """The fields of a `BlackBoxTarget`, from [target]."""
    params = table.get("params", dict, {})
    if not all(isinstance(value, Value) for value in params.values()):
        raise table.error("params must hold only text, numbers, or true and false")

    timeout = table.get("timeout", float, None, least=_LEAST_TIMEOUT)
    runtime = read_runtime(table, timeout)

    direction = read_direction(table)
    if runtime is not None:
        if "direction" in table and direction is Direction.MAXIMIZE:
            raise table.error("a runtime is minimised, so leave out direction")
        direction = Direction.MINIMIZE

    return {
        "folder": folder,
        "direction": direction,
        "params": params,
        "timeout": timeout,
        "runtime": runtime,
        "memory": _read_memory(table),
        "is_deterministic": table.get("deterministic", bool, False),
        "has_assumed_direction": runtime is None and "direction" not in table,
    }


def _read_memory(table: Table) -> int | None:
    if "memory" not in table:
        return None

    given = table.content["memory"]
    match = _MEMORY.fullmatch(str(given).strip())
    if match is None or float(match[1]) == 0:
        raise table.error(f'memory must be an amount such as "2GB" or "512MiB", not {given!r:.60}')

    amount, prefix, binary = match.groups()
    base = 1024 if binary else 1000
    return math.ceil(float(amount) * base ** _POWERS[prefix.lower()])


def _as_runtime(finding: Finding, runtime: Runtime, cap: float | None) -> Finding:
    """A run that is out of time has a score too: its cap as a lower bound, or the penalty."""
    if finding.stop == OUT_OF_TIME and cap is not None:
        return replace(finding, stop=CAPPED, score=cap, remark="")

    is_past_cutoff = finding.score is not None and finding.score >= runtime.cutoff
    if finding.stop == OUT_OF_TIME or is_past_cutoff:
        score = runtime.penalty * runtime.cutoff
        return replace(finding, stop=OUT_OF_TIME, score=score, remark="")

    if finding.score is None:
        return finding

    return replace(finding, score=max(round(finding.score, 6), _LEAST_RUNTIME))
