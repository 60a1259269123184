"""A user's Python function as a target."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, Self

from instances.files.tables import Table
from tuner.execution.descendants import descendants_of
from tuner.execution.jobs import FINISHED, Channel, Job
from tuner.execution.quotas import reaped_cpu_seconds, usage_of
from tuner.execution.targets.black_box import BlackBoxTarget, read_shared_fields
from tuner.execution.targets.callables import NamedFunction, PickledFunction
from tuner.space.values import Params
from tuner.study.sources import NumberedInstance, Source
from tuner.study.stored_target import target_definition
from tuner.study.target import RunContext


@dataclass(frozen=True)
class FunctionTarget(BlackBoxTarget):
    """Calls `function(params, instance, seed)` for the score."""

    function: NamedFunction | PickledFunction

    key: ClassVar[str] = "python"

    @classmethod
    def read(cls, table: Table, folder: Path) -> Self:
        shared = read_shared_fields(table, folder)

        if callable(table.content["python"]):
            return cls(PickledFunction.read(table), **shared)

        return cls(NamedFunction.read(table, folder), **shared)

    @property
    def name(self) -> str:
        return self.function.name

    def definition(self) -> dict[str, Any]:
        return target_definition(self, **self.function.definition(), **self.shared_definition())

    def job(self, source: Source, params: Params, seed: int, context: RunContext) -> Job:
        return FunctionJob(
            function=self.function,
            folder=str(self.folder),
            params=params,
            instance=_instance_argument(source),
            seed=seed,
            is_timed=self.runtime is not None,
            allowance=self.allowance,
            # The module stays imported and may change the process in any way. So it shares the
            # process only with its own folder's, and the next call of a study imports it afresh.
            process_key=f"{context.visit} {self.folder}",
        )


@dataclass(frozen=True)
class FunctionJob:
    function: NamedFunction | PickledFunction
    folder: str
    params: Params
    instance: str | int
    seed: int
    is_timed: bool  # whether the score is its CPU time, whatever it returns
    allowance: float
    process_key: str

    def environment(self) -> dict[str, str]:
        return {}

    def run(self, channel: Channel) -> tuple[str, float | None]:
        os.chdir(self.folder)
        call = partial(self.function.load(), dict(self.params), self.instance, self.seed)

        channel.start()
        if self.is_timed:
            return FINISHED, _cpu_seconds_of(call)

        score = call()
        try:
            return FINISHED, float(score)
        except (TypeError, ValueError):
            print(f"{self.function.name} returned {score!r}, which is not a number")
            return FINISHED, None


def _instance_argument(source: Source) -> str | int:
    if isinstance(source.location, NumberedInstance):
        return int(source.location)

    return " ".join([source.location, *source.arguments])


def _cpu_seconds_of(call: Callable[[], Any]) -> float:
    """Looking for descendants takes a millisecond or more, so it stays outside the own time."""
    descendants_before = _cpu_seconds_of_descendants()
    own_before = time.process_time()

    call()

    own = time.process_time() - own_before
    return own + _cpu_seconds_of_descendants() - descendants_before


def _cpu_seconds_of_descendants() -> float:
    """Of those that have ended, and of the living, such as a pool's workers."""
    return reaped_cpu_seconds() + usage_of(descendants_of(os.getpid())).cpu_seconds
