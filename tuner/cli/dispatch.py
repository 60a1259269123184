"""Running a parsed command, and turning how it ends into one line and an exit status."""

import sys
from argparse import Namespace
from importlib import import_module

from instances.files.errors import InputError
from tuner.cli.console import printable, showing_log, showing_warnings
from tuner.cli.flags import with_flags
from tuner.nrp.solving.failures import SolverError
from tuner.wording import RESUMING

SOLVER_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def run_command(options: Namespace) -> int:
    try:
        # Only this command's module is imported, for start-up time.
        command = import_module(f"tuner.cli.commands.{options.command}")
        with showing_warnings(), showing_log(options.verbose):
            status = command.run(options)
    except InputError as error:
        _print_error(with_flags(error))
        return BAD_INPUT
    except SolverError as error:
        _print_error(str(error))
        return SOLVER_FAILED
    except KeyboardInterrupt:
        _print_interruption(is_study=hasattr(options, "dry_run"))
        return INTERRUPTED

    return status or 0


def _print_error(message: str) -> None:
    print(f"cmsa-tuner: error: {printable(message)}", file=sys.stderr)


def _print_interruption(is_study: bool) -> None:
    advice = f"; {RESUMING}" if is_study else ""
    print(f"\ncmsa-tuner: interrupted{advice}", file=sys.stderr)
