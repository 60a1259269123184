"""Supervisors that wait between runs, so that a process starts and compiles once."""

import atexit
import os
from collections.abc import Iterator
from contextlib import contextmanager

from tuner.execution.supervisor import Supervisor

_idle: list[Supervisor] = []


@contextmanager
def borrowed_supervisor() -> Iterator[Supervisor]:
    try:
        supervisor = _idle.pop()
    except IndexError:
        supervisor = Supervisor()
    try:
        yield supervisor
    finally:
        _idle.append(supervisor)


def close_idle_supervisors() -> None:
    while _idle:
        _idle.pop().close()


atexit.register(close_idle_supervisors)
os.register_at_fork(after_in_child=_idle.clear)
