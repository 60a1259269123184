"""An argument parser that takes no abbreviation, and complains in one line."""

import argparse
import re
from difflib import get_close_matches
from typing import Any, NoReturn

_FLAG = re.compile(r"(?<![\w-])--?[a-z][a-z-]*")


class StrictParser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # A prefix that works today could become ambiguous when a flag is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message}\n")

    def parse_known_args(self, *arguments: Any, **options: Any) -> Any:
        """A command's own parser refuses a stray argument, since it knows what was meant."""
        parsed, strays = super().parse_known_args(*arguments, **options)
        if strays:
            self.error(self._complaint_about(strays[0]))

        return parsed, strays

    def _complaint_about(self, stray: str) -> str:
        # argparse has no public list of a parser's flags, but its help names them all.
        flags = _FLAG.findall(self.format_help())
        close = get_close_matches(stray.partition("=")[0], flags, n=1)

        message = f"unknown argument {stray!r}"
        if close:
            message += f"; did you mean {close[0]}?"

        return message
