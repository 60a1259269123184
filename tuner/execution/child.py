"""The supervised process: it takes pickled jobs on standard input, and answers on its first standard output."""

import gc
import importlib
import os
import pickle
import sys
import traceback
from collections.abc import Callable
from typing import Any

from tuner.execution.commands import run_command
from tuner.execution.jobs import CommandJob, FrontJob, FunctionJob, Job, Message, SolverJob
from tuner.execution.pace import Reading, Speedometer

Send = Callable[[str, Any], None]


def main() -> None:
    gc.disable()  # until the first job starts: imports make many objects and no garbage
    # Backends print from C and targets may read input, so the standard streams are not ours to keep.
    jobs, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def send(kind: str, payload: Any) -> None:
        if not gc.isenabled():
            gc.freeze()
            gc.enable()
        pickle.dump(Message(kind, payload, Reading.now()), answers)
        answers.flush()

    speedometer = Speedometer()
    while jobs.peek(1):
        try:
            ending = _run(pickle.load(jobs), send, speedometer)
        except Exception:
            traceback.print_exc()
            ending = ("crashed", None)
        sys.stdout.flush()
        sys.stderr.flush()
        send("end", ending)


def _run(job: Job, send: Send, speedometer: Speedometer) -> tuple[str, Any]:
    # Numba and the solvers load only for the jobs that need them, and where a failure to load can be reported.
    match job:
        case SolverJob():
            from cmsa.methods import compile_kernels, run_method
            from tuner.execution.compiling import watching_compiles

            with watching_compiles(lambda: send("compiling", None)):
                compile_kernels(job.method, job.params)

            probe = speedometer.probe() if job.limits.work is None else None
            send("start", probe)

            arguments = (job.instance, job.budget, job.method, job.params, job.limits, job.seed)
            return run_method(*arguments, lambda report: send("report", report)), None
        case FrontJob():
            from cmsa.methods import compile_front, search_front
            from tuner.execution.compiling import watching_compiles

            with watching_compiles(lambda: send("compiling", None)):
                compile_front()

            send("start", None)
            return search_front(job.instance, job.limits.seconds, job.seed, lambda report: send("report", report)), None
        case FunctionJob():
            function = _import_function(job.function, job.folder)
            send("start", None)
            score = function(dict(job.params), job.instance, job.seed)
            try:
                return "finished", float(score)
            except (TypeError, ValueError):
                print(f"{job.function} returned {score!r}, which is not a number")
                return "finished", None
        case CommandJob():
            send("start", None)
            return run_command(job)


def _import_function(name: str, folder: str) -> Callable[..., Any]:
    os.chdir(folder)
    if folder not in sys.path:
        sys.path.insert(0, folder)
    module, _, attribute = name.partition(":")
    return getattr(importlib.import_module(module), attribute)


if __name__ == "__main__":
    main()
