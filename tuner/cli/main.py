"""The entry point. All but the parser is imported later, so that --help answers at once."""

import sys
from collections.abc import Sequence

from tuner.cli.parser import build_parser
from tuner.cli.streams import OutputError, guarded_streams

CANNOT_WRITE = 2  # as for a file
BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    with guarded_streams():
        try:
            return _parse_and_run(arguments)
        except OutputError as error:
            if error.is_closed_pipe:
                return BROKEN_PIPE

            print(f"cmsa-tuner: error: {error}", file=sys.stderr)
            return CANNOT_WRITE


def _parse_and_run(arguments: Sequence[str] | None) -> int:
    try:
        options = build_parser().parse_args(arguments)

        from tuner.cli.dispatch import run_command

        return run_command(options)
    finally:
        sys.stdout.flush()
