"""What a parameter file says, before it is checked as a space."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from instances.files.tables import Table
from tuner.study.space_files.switches import Switches


class Line(NamedTuple):
    place: str  # the file and the line's number
    text: str


@dataclass(frozen=True)
class Declarations:
    tables: dict[str, Table]  # each parameter's, as a study file would have it, placed at its line
    rules: list[Line]  # forbidden, as our expressions
    switches: Switches
    has_defaults: bool


def lines_of(path: str | Path, text: str) -> Iterator[Line]:
    """Those that are not blank once their comment is gone. In both tools, any # begins one."""
    for number, line in enumerate(text.split("\n"), 1):
        if content := line.partition("#")[0].strip():
            yield Line(f"{path}, line {number}", content)
