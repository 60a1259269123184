"""Supervisors that wait between runs, so that a process starts and compiles once."""

import atexit
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from tuner.execution.jobs import Ending, Job
from tuner.execution.quotas import UNLIMITED, Quota
from tuner.execution.supervisor import Supervisor

_idle: list[Supervisor] = []


def supervise(
    job: Job,
    on_report: Callable[[Any], None] = lambda _: None,
    is_cancelled: Callable[[], bool] = lambda: False,
    quota: Quota = UNLIMITED,
) -> Ending:
    """Run a job as `Supervisor.run` does, under an idle supervisor or else a new one."""
    try:
        supervisor = _idle.pop()
    except IndexError:
        supervisor = Supervisor()

    try:
        return supervisor.run(job, on_report, is_cancelled, quota)
    finally:
        _idle.append(supervisor)


def close_idle_supervisors() -> None:
    with suppress(IndexError):  # another thread may take the last one
        while _idle:
            _idle.pop().close()


atexit.register(close_idle_supervisors)
os.register_at_fork(after_in_child=_idle.clear)
