"""Starting the real command, and watching the processes that it starts."""

import contextlib
import signal
import subprocess
import sys
import time

import psutil


def start(folder, *arguments):
    line = [sys.executable, "-m", "tuner", *map(str, arguments)]
    signal.signal(
        signal.SIGINT, signal.default_int_handler
    )  # a background job ignores it, and children inherit that
    return subprocess.Popen(
        line, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)


def descendants(pid=None):
    return psutil.Process(pid).children(recursive=True)


def all_gone(processes):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            if process.status() != psutil.STATUS_ZOMBIE:
                return False
    return True
