"""Finding and killing all that a process has started, in whatever group or session.

As a script, it kills the descendants of a process in its own group, whose id it is given.
"""

import ctypes
import os
import sys
from contextlib import suppress

import psutil

_PR_SET_CHILD_SUBREAPER = 36


def adopt_orphans() -> None:
    """From now on, a descendant whose parent ends becomes our child. Only Linux can do that."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def descendants_of(pid: int) -> list[psutil.Process]:
    try:
        return psutil.Process(pid).children(recursive=True)
    except psutil.Error:
        return []


def kill_descendants(pid: int) -> None:
    """All are stopped before any is killed, so that none can fork out of sight."""
    stopped: set[psutil.Process] = set()

    while running := set(descendants_of(pid)) - stopped:
        stopped |= running
        for process in running:
            with suppress(psutil.Error):
                process.suspend()

    for process in stopped:
        with suppress(psutil.Error):
            process.kill()


def end_own_descendants() -> None:
    """Kill and reap them, which adds their CPU time to that of our children."""
    with suppress(ChildProcessError):  # there are none, as is usual, or none left
        os.waitpid(-1, os.WNOHANG)
        kill_descendants(os.getpid())

        while True:
            os.wait()


if __name__ == "__main__":
    ancestor = int(sys.argv[1])

    # If that process is long gone, a stranger may have its id by now.
    if os.getpgid(ancestor) == os.getpgrp():
        kill_descendants(ancestor)
