"""A parameter file of either tool, as a checked space."""

from dataclasses import dataclass
from pathlib import Path

from instances.files.errors import InputError
from instances.files.tables import Table
from instances.files.text import read_text
from tuner.space.space import Space
from tuner.study.space import read_parameters, read_rule
from tuner.study.space_files.declarations import Declarations, lines_of
from tuner.study.space_files.irace import is_irace_line, read_irace
from tuner.study.space_files.pcs import is_pcs_line, read_pcs
from tuner.study.space_files.switches import Switches
from tuner.wording import assignments


@dataclass(frozen=True)
class SpaceFile:
    space: Space
    switches: Switches
    has_defaults: bool  # if not, the space needs a baseline before it is used


def read_space_file(path: str | Path) -> SpaceFile:
    """Its format is told from its content."""
    lines = list(lines_of(path, read_text(path)))

    for line in lines:
        if is_pcs_line(line):
            return checked(path, read_pcs(lines))
        if is_irace_line(line):
            return checked(path, read_irace(lines))

    place = lines[0].place if lines else path
    raise InputError(
        f'{place}: declares no parameter, either as irace does (x "-x " r (0, 1)) '
        "or as a PCS file does (x real [0, 1] [0.5])"
    )


def checked(path: str | Path, declarations: Declarations) -> SpaceFile:
    """By the rules of a study file's [space]."""
    if not declarations.tables:
        raise InputError(f"{path}: declares no parameter")

    space = read_parameters(_TableOfLines(declarations.tables, str(path)), {})

    for place, text in declarations.rules:
        space.forbidden.append(read_rule(text, place, space.parameters))

        if declarations.has_defaults and not space.allows(space.default):
            raise InputError(f"{place}: forbids the default, {assignments(space.default):.200}")

    return SpaceFile(space, declarations.switches, declarations.has_defaults)


class _TableOfLines(Table):
    """A [space] whose parameters' tables keep their own places, so that errors name a line."""

    def table(self, key: str, default: object = None) -> Table:
        return self.content[key]
