"""The CPU time and memory that a run may use, with all the processes that it starts."""

import math
import resource
from collections.abc import Sequence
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


def usage_of(processes: Sequence[psutil.Process], memory_limit: float = math.inf) -> Usage:
    """Their sum, with the CPU time of the children that they have reaped.

    Pages that they share count once only where it matters for the limit, since that is slow.
    """
    cpu_seconds = 0.0
    memory = 0

    for process in processes:
        with suppress(psutil.Error):  # it has ended meanwhile
            times = process.cpu_times()
            cpu_seconds += times.user + times.system + times.children_user + times.children_system
            memory += process.memory_info().rss

    if memory > memory_limit and len(processes) > 1:
        memory = sum(map(_proportional_memory, processes))

    return Usage(cpu_seconds, memory)


def _proportional_memory(process: psutil.Process) -> int:
    """With its share of each shared page, on a system that knows it."""
    try:
        memory = process.memory_full_info()
    except psutil.Error:
        return 0

    return int(getattr(memory, "pss", memory.rss))


def reaped_cpu_seconds() -> float:
    """Of all this process's descendants that have ended and been waited for."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
