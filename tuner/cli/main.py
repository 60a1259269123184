"""The entry point. All but the parser is imported later, so that --help answers at once."""

from collections.abc import Sequence

from tuner.cli.parser import build_parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = build_parser().parse_args(arguments)

    from tuner.cli.dispatch import run_command

    return run_command(options)
