"""Running a parsed command, and turning how it ends into one line and an exit status."""

import os
import sys
from argparse import Namespace
from importlib import import_module

from instances.files.errors import InputError
from tuner.cli.console import showing_log, showing_warnings
from tuner.cli.flags import with_flags
from tuner.nrp.solving.failures import SolverError

SOLVER_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


def run_command(options: Namespace) -> int:
    # A terminal that is not UTF-8 must not cost a result.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")

    try:
        # Only this command's module is imported, for start-up time.
        command = import_module(f"tuner.cli.commands.{options.command}")
        with showing_warnings(), showing_log(options.verbose):
            command.run(options)

        sys.stdout.flush()
    except InputError as error:
        _print_error(with_flags(error))
        return BAD_INPUT
    except SolverError as error:
        _print_error(str(error))
        return SOLVER_FAILED
    except KeyboardInterrupt:
        _print_interruption(is_study=hasattr(options, "jobs"))
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it ends, and that must not fail too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE

    return 0


def _print_error(message: str) -> None:
    one_line = " ".join(message.splitlines())
    print(f"cmsa-tuner: error: {one_line}", file=sys.stderr)


def _print_interruption(is_study: bool) -> None:
    advice = "; stored runs are kept, and the same command resumes" if is_study else ""
    print(f"\ncmsa-tuner: interrupted{advice}", file=sys.stderr)
