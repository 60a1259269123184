"""A study file whose `space` names a parameter file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from instances.files.tables import Table
from tuner.space.categorical import Categorical
from tuner.space.space import Space
from tuner.space.values import Params, Value
from tuner.study.space import add_forbidden, read_start, read_starts
from tuner.study.space_files.baseline import with_baseline, with_central_default
from tuner.study.space_files.loading import read_space_file
from tuner.study.space_files.switches import Switches
from tuner.study.space_files.translation import matching_choice
from tuner.wording import assignments


@dataclass(frozen=True)
class NamedSpace:
    space: Space
    switches: Switches
    starts: list[Params]


def read_named_space(study: Table, folder: Path) -> NamedSpace:
    """The file's space, with the study's own forbidden rules and starts."""
    file = read_space_file(folder / study.get("space", str))
    study = _with_choices_as_text(study, file.space)

    space = file.space
    add_forbidden(space, study)

    if not file.has_defaults:
        space = _with_first_start(space, study)
    if not space.allows(space.default):
        raise study.error(f"the default configuration {assignments(space.default)} is forbidden")

    return NamedSpace(space, file.switches, read_starts(study, space))


def _with_first_start(space: Space, study: Table) -> Space:
    starts = study.tables("start", [])
    if not starts:
        return with_central_default(space, study.place, "to choose it, add a [[start]]")

    params = read_start(starts[0], space)
    return with_baseline(space, params, study.place, "the first [[start]]")


def _with_choices_as_text(study: Table, space: Space) -> Table:
    """A file's choices are text, and the study may write 1 for "1"."""

    def as_choice(name: str, value: Any) -> Any:
        parameter = space.parameters.get(name)
        if isinstance(value, list):
            return [as_choice(name, each) for each in value]
        if isinstance(parameter, Categorical) and isinstance(value, Value):
            return matching_choice(value, list(map(str, parameter.choices))) or value

        return value

    content = dict(study.content)
    for key in content.keys() & {"start", "forbidden"}:
        rows = [table.content for table in study.tables(key)]
        content[key] = [{name: as_choice(name, row[name]) for name in row} for row in rows]

    return Table(content, study.place)
