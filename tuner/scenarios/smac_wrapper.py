"""A wrapper, called as SMAC calls it."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from math import isfinite
from typing import Any, ClassVar

from tuner.execution.jobs import CRASHED, FINISHED
from tuner.execution.quotas import OUT_OF_MEMORY, OUT_OF_TIME
from tuner.execution.targets.findings import NO_NUMBER, Finding
from tuner.execution.targets.program_job import ProgramEnding
from tuner.scenarios.runner import RunnerTarget, number_in
from tuner.space.values import Params
from tuner.study.sources import Source
from tuner.study.target import RunContext

UNLIMITED = 2**31 - 1  # as a cut-off or a run length

_RESULT = re.compile(
    r"\s*(?:final\s+)?result\s+(?:for|of)\s+"
    r"(?:SMAC|ParamILS|HAL|this\s+wrapper|(?:this\s+)?algorithm\s+run)\s*:(?P<fields>.*)",
    re.IGNORECASE,
)
_SOLVED = ("SAT", "SATISFIABLE", "UNSAT", "UNSATISFIABLE", "SUCCESS")
_NO_SPECIFICS = "0"
_STATIC_SEED = 0


@dataclass(frozen=True)
class _Result:
    status: str
    runtime: float | None
    quality: float | None


@dataclass(frozen=True, kw_only=True)
class SmacWrapper(RunnerTarget):
    """`timeout` is cutoff_time, and a source's arguments are its specifics."""

    run_length: int
    is_aclib: bool  # whether it is called with AClib 2's flags
    listed_seeds: dict[str, list[int]]  # by digest, where the instance file has them

    key: ClassVar[str] = "smac"

    @property
    def is_answer(self) -> Callable[[str], bool]:
        return _is_result

    def definition(self) -> dict[str, Any]:
        own = {"run_length": self.run_length, "aclib": self.is_aclib, "seeds": self.listed_seeds}
        return super().definition() | own

    def arguments(
        self, params: Params, source: Source, seed: int, timeout: float | None
    ) -> tuple[str, ...]:
        cutoff = str(float(timeout or UNLIMITED))
        own_seed = str(self._seed(source, seed))

        if self.is_aclib:
            run = ["--instance", source.location, "--cutoff", cutoff, "--seed", own_seed]
            run.append("--config")
        else:
            specifics = " ".join(source.arguments) or _NO_SPECIFICS
            run = [source.location, specifics, cutoff, str(self.run_length), own_seed]

        return (*self.command, *run, *self.switches.arguments(params))

    def interpret(self, result: ProgramEnding, context: RunContext) -> Finding:
        """As in SMAC, the result line alone counts, whatever the exit status."""
        if result.answer is None:
            remark = f"no line 'Result of this algorithm run: ...': exit status {result.status}"
            return Finding(CRASHED if result.status else NO_NUMBER, remark=remark)

        reported = _read_result(result.answer)
        if reported is None:
            form = "status, runtime, run length, quality, seed"
            return Finding(NO_NUMBER, remark=f"the result is neither JSON nor '{form}'")

        # Many wrappers for quality report no time, and the budget must still run out.
        seconds = max(reported.runtime or 0, result.wall_seconds)

        if reported.status not in (*_SOLVED, "TIMEOUT"):
            stop = OUT_OF_MEMORY if reported.status == "MEMOUT" else CRASHED
            return Finding(stop, remark=f"its status is: {reported.status:.40}", seconds=seconds)

        if self.runtime is None:
            return _quality_finding(reported, seconds)

        return _runtime_finding(reported, seconds)

    def _seed(self, source: Source, seed: int) -> int:
        listed = self.listed_seeds.get(source.digest)
        if self.is_deterministic:
            return listed[0] if listed else _STATIC_SEED

        return listed[seed % len(listed)] if listed else seed


def _is_result(line: str) -> bool:
    return _RESULT.match(line) is not None


def _read_result(line: str) -> _Result | None:
    fields = line.partition(":")[2].strip()

    if fields.startswith("{"):
        try:
            content = json.loads(fields)
        except (ValueError, RecursionError):
            return None

        words = [str(content.get(key)) for key in ("status", "runtime", "cost")]
    else:
        words = [word.strip() for word in fields.split(",")]
        if len(words) < 5:
            return None

        del words[2]  # the run length

    runtime = number_in(words[1])
    is_sound = runtime is not None and isfinite(runtime) and runtime >= 0
    return _Result(words[0].upper(), runtime if is_sound else None, number_in(words[2]))


def _quality_finding(reported: _Result, seconds: float) -> Finding:
    """As in SMAC, a run that is out of time has the quality that it reports."""
    if reported.quality is None:
        return Finding(NO_NUMBER, remark="the result's quality is no number", seconds=seconds)

    return Finding(FINISHED, reported.quality, seconds=seconds)


def _runtime_finding(reported: _Result, seconds: float) -> Finding:
    if reported.status == "TIMEOUT":
        return Finding(OUT_OF_TIME, seconds=seconds)
    if reported.runtime is None:
        return Finding(NO_NUMBER, remark="the result's runtime is no time", seconds=seconds)

    return Finding(FINISHED, reported.runtime, seconds=seconds)
