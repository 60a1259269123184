"""The CPU time and memory that a run may use, with all the processes that it starts."""

import math
import resource
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import psutil

OUT_OF_TIME = "timeout"
OUT_OF_MEMORY = "memory"


class Usage(NamedTuple):
    cpu_seconds: float
    memory: int  # resident bytes


@dataclass(frozen=True)
class Quota:
    cpu_seconds: float = math.inf
    memory: float = math.inf

    @property
    def is_limited(self) -> bool:
        return math.isfinite(min(self.cpu_seconds, self.memory))

    def exceeded_by(self, usage: Usage) -> str | None:
        """The reason to stop a run that has used this much, if there is one."""
        if usage.cpu_seconds >= self.cpu_seconds:
            return OUT_OF_TIME
        if usage.memory > self.memory:
            return OUT_OF_MEMORY

        return None


UNLIMITED = Quota()


def usage_of(processes: Iterable[psutil.Process]) -> Usage:
    """Their sum, with the CPU time of the children that they have reaped."""
    cpu_seconds = 0.0
    memory = 0

    for process in processes:
        with suppress(psutil.Error):  # it has ended meanwhile
            times = process.cpu_times()
            cpu_seconds += times.user + times.system + times.children_user + times.children_system
            memory += process.memory_info().rss

    return Usage(cpu_seconds, memory)


def reaped_cpu_seconds() -> float:
    """Of all this process's descendants that have ended and been waited for."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
