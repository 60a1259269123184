"""The entry point. A command's module is imported only when it runs, so that --help answers at once."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from tuner.cli.parser import build_parser

SOLVER_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    options = build_parser().parse_args(arguments)
    module, _, function = options.handler.partition(":")
    from instances.errors import InputError
    from tuner.cli.console import note, showing_notices
    from tuner.execution.failures import SolverError

    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a terminal that is not UTF-8 must not cost a result
    try:
        with warnings.catch_warnings(), showing_notices():
            warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
            getattr(import_module(f"tuner.cli.{module}"), function)(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"cmsa-tuner: error: {' '.join(str(error).splitlines())}", file=sys.stderr)
        return BAD_INPUT
    except SolverError as error:
        print(f"cmsa-tuner: error: {error}", file=sys.stderr)
        return SOLVER_FAILED
    except KeyboardInterrupt:
        advice = "; stored runs are kept, and the same command resumes" if hasattr(options, "jobs") else ""
        print(f"\ncmsa-tuner: interrupted{advice}", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    return 0
