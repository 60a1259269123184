"""A user's command as a target: its placeholders, and the line for each run."""

import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, Self

from instances.files.errors import InputError, unknown
from instances.files.tables import Table
from tuner.execution.jobs import Job
from tuner.execution.targets.black_box import BlackBoxTarget, read_shared_fields
from tuner.execution.targets.command_job import CommandJob
from tuner.space.space import Space
from tuner.space.values import Params, as_text
from tuner.study.sources import Source
from tuner.study.stored_target import target_definition
from tuner.study.target import RunContext

# A doubled brace stands for a single one.
_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{([A-Za-z_][\w.-]*)\}")
_OWN_PLACEHOLDERS = ("instance", "seed")


@dataclass(frozen=True)
class CommandTarget(BlackBoxTarget):
    """Runs a program, whose last printed number is the score."""

    command: tuple[str, ...]

    key: ClassVar[str] = "command"

    @classmethod
    def read(cls, table: Table, folder: Path) -> Self:
        shared = read_shared_fields(table, folder)

        if not isinstance(table.content["command"], list):
            raise table.error(
                'command must be a list of arguments such as ["./solver", "{instance}"], '
                "not a shell line"
            )

        command = table.each("command", str)
        program = command[0]
        path = str(folder / program) if os.sep in program else program
        if not _placeholders(path) and shutil.which(path) is None:
            raise table.error(f"the program {program!r} is not found, or may not be executed")

        return cls(tuple(command), **shared)

    @property
    def name(self) -> str:
        return self.command[0]

    def definition(self) -> dict[str, Any]:
        return target_definition(self, command=self.command)

    def check_space(self, space: Space, place: str) -> None:
        for name in space.parameters:
            if name in _OWN_PLACEHOLDERS:
                cause = "is a name that the command's own placeholder has"
                raise InputError(f"{place}, space, {name}: {cause}")

        place += ", target, command"
        used = {name for argument in self.command for name in _placeholders(argument)}
        known = [*space.parameters, *self.params, *_OWN_PLACEHOLDERS]

        if strays := used.difference(known):
            raise InputError(f"{place}: {unknown('placeholder', min(strays), known)}")

        for name in space.parameters:
            if name not in used and not space.is_parent(name):
                raise InputError(f"{place}: never uses the parameter {{{name}}}")

    def job(self, source: Source, params: Params, seed: int, context: RunContext) -> Job:
        arguments = self.arguments(params, source.location, seed)
        return CommandJob(arguments, str(self.folder), self.allowance)

    def arguments(self, params: Params, instance: str, seed: int) -> tuple[str, ...]:
        """The line for one run. An argument that names an inactive parameter is left out."""
        values: Params = {**params, "instance": instance, "seed": seed}

        def fill(match: re.Match[str]) -> str:
            if name := match[1]:
                return as_text(values[name])

            return match[0][0]

        kept = [argument for argument in self.command if _placeholders(argument) <= values.keys()]
        return tuple(_PLACEHOLDER.sub(fill, argument) for argument in kept)


def _placeholders(argument: str) -> set[str]:
    return {name for name in _PLACEHOLDER.findall(argument) if name}
