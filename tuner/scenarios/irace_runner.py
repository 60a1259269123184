"""A target runner, called as irace calls it."""

import re
import shlex
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Decimal
from math import isfinite
from typing import Any, ClassVar

from tuner.execution.jobs import CRASHED, FINISHED, Ending
from tuner.execution.quotas import OUT_OF_TIME
from tuner.execution.targets.findings import NO_NUMBER, NOT_FINITE, Finding
from tuner.execution.targets.program_job import ProgramEnding
from tuner.scenarios.runner import RunnerTarget, number_in, without_folders
from tuner.space.values import Params, identity
from tuner.study.seeds import derived_seed
from tuner.study.sources import Source
from tuner.study.space_files.switches import plain_text
from tuner.study.target import RunContext

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_SHELL_SIGNS = re.compile(r"[$`|&;<>*?]|\s~")

# A run that reports a cost past its bound within this share of it was not out of time.
_EARLY = 0.5


@dataclass(frozen=True, kw_only=True)
class IraceRunner(RunnerTarget):
    """`command` is the runner, after its launcher if it has one. `timeout` is boundMax."""

    template: str  # all that follows the first word of `command`, with irace's placeholders
    instance_ids: dict[str, str]  # by digest
    bound_digits: int
    least_time: float  # that a run is charged
    must_report_time: bool

    key: ClassVar[str] = "irace"

    @property
    def is_answer(self) -> Callable[[str], bool]:
        return bool

    def definition(self) -> dict[str, Any]:
        own = {"cmdline": without_folders(self.template), "bound_digits": self.bound_digits}
        return super().definition() | own

    def arguments(
        self, params: Params, source: Source, seed: int, timeout: float | None
    ) -> tuple[str, ...]:
        values = {
            # From the configuration itself, so that it is the same on resuming and on any worker.
            "configurationID": str(derived_seed(identity(params)) or 1),
            "instanceID": self.instance_ids[source.digest],
            "seed": str(seed),
            "instance": shlex.join([source.location, *source.arguments]),
            "bound": "" if timeout is None else plain_text(self._bound(timeout)),
            "targetRunner": shlex.quote(self.command[-1]),
            "targetRunnerArgs": self.switches.line(params),
        }
        filled = _PLACEHOLDER.sub(lambda found: values.get(found[1], found[0]), self.template)
        line = f"{shlex.quote(self.command[0])} {filled}"

        # irace gives the line to a shell, which mostly has only to split it.
        if not _SHELL_SIGNS.search(line):
            with suppress(ValueError):
                return tuple(shlex.split(line))

        return ("sh", "-c", line)

    def interpret(self, result: ProgramEnding, context: RunContext) -> Finding:
        if result.status != 0:
            return Finding(CRASHED, remark=f"exit status {result.status}")

        words = (result.answer or "").split()
        numbers = [number for number in map(number_in, words) if number is not None]
        if len(numbers) != len(words) or len(numbers) not in (1, 2):
            cause = "an irace runner must print only 'cost' or 'cost time'"
            return Finding(NO_NUMBER, remark=f"{cause}: it printed {' '.join(words)!r:.80}")

        cost, *times = numbers
        if not all(map(isfinite, numbers)):
            return Finding(NOT_FINITE, remark=f"the runner rejects it: {' '.join(words)}")
        if self.must_report_time and not times:
            return Finding(NO_NUMBER, remark="with maxTime, the runner must print 'cost time'")

        seconds = max(times[0], self.least_time) if times else None
        if self.runtime is None:
            return Finding(FINISHED, cost, seconds=seconds)

        return self._capped(cost, seconds, self._bound(context.cap or self.runtime.cutoff))

    def _finding_of(self, ending: Ending, context: RunContext) -> Finding:
        """irace reads both streams whole, so the cost and the time may be on two lines."""
        if isinstance(ending.result, ProgramEnding):
            ending = replace(ending, result=replace(ending.result, answer=ending.output))

        return super()._finding_of(ending, context)

    def _capped(self, cost: float, seconds: float | None, bound: float) -> Finding:
        is_early = seconds is not None and seconds < _EARLY * bound
        if cost < 0 or (cost > bound and is_early):
            remark = f"with capping the cost must be the runtime: it is {cost:g}; set capping = 0"
            return Finding(CRASHED, remark=remark, seconds=seconds)

        if cost >= bound:
            return Finding(OUT_OF_TIME, seconds=seconds)

        return Finding(FINISHED, cost, seconds=seconds)

    def _bound(self, seconds: float) -> float:
        """Rounded up to boundDigits, since a runner may take only whole seconds."""
        scaled = Decimal(str(seconds)).scaleb(self.bound_digits)
        rounded = scaled.to_integral_value(ROUND_CEILING).scaleb(-self.bound_digits)
        return min(float(rounded), self.timeout or seconds)
