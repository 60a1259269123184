"""A user's command as a target."""

import json
import math
import os
import re
import shutil
import signal
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar, Self

from instances.files.errors import InputError, unknown
from instances.files.tables import Table
from tuner.execution.jobs import CRASHED, FINISHED
from tuner.execution.quotas import OUT_OF_TIME
from tuner.execution.targets.black_box import read_shared_fields
from tuner.execution.targets.command_line import ALL_PARAMS, INSTANCE, PARAMS, CommandLine, Part
from tuner.execution.targets.findings import Finding
from tuner.execution.targets.program import ProgramTarget
from tuner.execution.targets.program_job import ProgramEnding
from tuner.execution.targets.score_reader import ScoreReader
from tuner.space.space import Space
from tuner.space.values import Params, as_text
from tuner.study.sources import Source
from tuner.study.space_files.switches import Switches
from tuner.study.stored_target import target_definition
from tuner.study.target import RunContext

_RESERVED = (INSTANCE, "seed")
_TIMEOUT = "timeout"  # a parameter of this name takes its place
_FLAG = re.compile(r"--?[^\W\d]")
_USUAL_SUCCESS = (0,)
_NEARLY_ALL = 0.98  # of its time: a program that keeps its own limit may stop a little early


@dataclass(frozen=True)
class CommandTarget(ProgramTarget):
    command: tuple[Part, ...]  # as the study gives it
    line: CommandLine
    reader: ScoreReader
    success: tuple[int, ...]  # exit statuses
    is_told_timeout: bool = False
    switches: Switches | None = None  # of the space's file, where the command has {params}

    key: ClassVar[str] = "command"
    own_keys: ClassVar[tuple[str, ...]] = (*ProgramTarget.own_keys, "score", "decimal", "success")

    @classmethod
    def read(cls, table: Table, folder: Path) -> Self:
        shared = read_shared_fields(table, folder)
        command = _read_command(table, folder)

        for key in ("score", "decimal"):
            if shared["runtime"] and key in table:
                raise table.error(f"{key} does not apply to a runtime, which is measured")

        success = tuple(table.each("success", int, _USUAL_SUCCESS, least=0))
        return cls(command, CommandLine(command), ScoreReader.read(table), success, **shared)

    @property
    def name(self) -> str:
        return str(self.command[0])

    @property
    def is_answer(self) -> Callable[[str], bool]:
        return self.reader.is_answer

    def definition(self) -> dict[str, Any]:
        own: dict[str, Any] = {}  # only what is set, so that older folders still match
        if self.reader.pattern is not None:
            own["score"] = self.reader.pattern
        if self.reader.decimal is not None:
            own["decimal"] = self.reader.decimal
        if self.success != _USUAL_SUCCESS:
            own["success"] = self.success
        if self.switches is not None:
            own["switches"] = self.switches.definition()

        return target_definition(self, command=self.command, **own, **self.shared_definition())

    def with_switches(self, switches: Switches) -> Self:
        return replace(self, switches=switches) if ALL_PARAMS in self.command else self

    def fitted_to(self, space: Space, place: str) -> Self:
        for name in space.parameters:
            if name in _RESERVED and self.switches is None:
                cause = "is a name that the command's own placeholder has"
                raise InputError(f"{place}, space, {name}: {cause}")

        place += ", target, command"
        names = [*space.parameters, *self.params]
        line = self.line.knowing(names)
        self._check_placeholders(line, space, place)

        loose = line.loose_flags(
            [name for name in space.parameters if _may_be_left_out(name, space)]
        )
        for flag, value in loose:
            warnings.warn(
                f"{place}: {flag} is left out with {value} where that is inactive or empty; "
                f"write {json.dumps([flag, value])} to say so, or {json.dumps([value])} to keep it",
                stacklevel=1,
            )

        is_told_timeout = _TIMEOUT in line.placeholders and _TIMEOUT not in names
        return replace(self, line=line.joining(loose), is_told_timeout=is_told_timeout)

    def arguments(
        self, params: Params, source: Source, seed: int, timeout: float | None
    ) -> tuple[str, ...]:
        values: Params = {**params, INSTANCE: source.location, "seed": seed}
        if self.is_told_timeout and timeout is not None:
            values[_TIMEOUT] = f"{self._as_told(timeout):.10g}"

        all_params = self.switches.arguments(params) if self.switches else None
        return self.line.filled(values, source.arguments, all_params)

    def interpret(self, result: ProgramEnding, context: RunContext) -> Finding:
        if self.runtime is not None and self._has_given_up(result, context):
            return Finding(OUT_OF_TIME)

        if result.status not in self.success:
            return Finding(CRASHED, remark=self._describe_status(result.status))

        if self.runtime is not None:
            return Finding(FINISHED, result.cpu_seconds)

        return self.reader.finding(result.answer)

    def _as_told(self, timeout: float) -> float:
        """In whole seconds where the cut-off is, since many solvers take no other."""
        is_whole = self.timeout is not None and self.timeout % 1 == 0
        return math.ceil(timeout) if is_whole else timeout

    def _has_given_up(self, ending: ProgramEnding, context: RunContext) -> bool:
        """Whether it stopped itself at the {timeout} that it was told, by either clock."""
        timeout = self.timeout_in(context)
        if timeout is None or not self.is_told_timeout:
            return False

        return max(ending.cpu_seconds, ending.wall_seconds) >= _NEARLY_ALL * self._as_told(timeout)

    def _describe_status(self, status: int) -> str:
        if status < 0:
            return f"exit status {status} ({signal.strsignal(-status)})"

        return f"exit status {status}, which is not in success = {list(self.success)}"

    def _check_placeholders(self, line: CommandLine, space: Space, place: str) -> None:
        known = [*space.parameters, *self.params, *_RESERVED]
        if self.timeout is not None:
            known.append(_TIMEOUT)

        parts = [part for part in line.parts if part != ALL_PARAMS or self.switches is None]
        strays = replace(line, parts=tuple(parts)).placeholders.difference(known)
        if PARAMS in strays:
            cause = 'must be an argument of its own, and needs space = "FILE"'
            raise InputError(f"{place}: {ALL_PARAMS} {cause}")
        if _TIMEOUT in strays:
            raise InputError(f"{place}: {{{_TIMEOUT}}} needs a timeout in [target]")
        if strays:
            raise InputError(f"{place}: {unknown('placeholder', min(strays), known)}")

        if self.switches is not None:
            return

        for name in space.parameters:
            if name not in line.placeholders and not space.is_parent(name):
                raise InputError(f"{place}: never uses the parameter {{{name}}}")


def _may_be_left_out(name: str, space: Space) -> bool:
    """As a flag's value. A choice between "" and "--fast" is a switch, and no value."""
    values = [as_text(value) for value in space.parameters[name].extremes]
    if any(_FLAG.match(value) for value in values):
        return False

    return space.is_conditional(name) or "" in values


def _read_command(table: Table, folder: Path) -> tuple[Part, ...]:
    given = table.content["command"]
    if not isinstance(given, list):
        raise table.error(
            'command must be a list of arguments such as ["./solver", "{instance}"], '
            "not a shell line"
        )

    if not given or not isinstance(given[0], str):
        raise table.error("command must begin with the program's name")

    program = given[0]
    path = str(folder / program) if os.sep in program else program
    if "{" not in program and shutil.which(path) is None:
        raise table.error(f"the program {program!r} is not found, or may not be executed")

    return tuple(_read_part(table, part) for part in given)


def _read_part(table: Table, part: object) -> Part:
    if isinstance(part, str):
        return part
    if isinstance(part, list) and all(isinstance(argument, str) for argument in part):
        return tuple(part)

    raise table.error(f"command must hold text, or lists of text, not {part!r:.60}")
