"""What a study runs: one of our methods, a Python function or a command."""

import os
import re
import shutil
from dataclasses import asdict, dataclass, field
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from cmsa.parameters import Params, Value, check_value, declarations, defaults_of
from instances.errors import InputError, unknown
from tuner.study.limits import Limit, clock_of, limit_of, missing_limit
from tuner.study.space import Space
from tuner.study.tables import Table, at

_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{([A-Za-z_][\w.-]*)\}")


@dataclass(frozen=True)
class Target:
    """Exactly one of `method`, `python` and `command` is set."""

    method: str | None = None
    python: str | None = None
    command: tuple[str, ...] | None = None
    time: float | None = None
    iterations: int | None = None
    timeout: float | None = None
    direction: str = "maximize"
    params: Params = field(default_factory=dict)  # held fixed
    work: float | None = None  # in place of `time`

    @property
    def limit(self) -> Limit | None:
        """None for a user's own target."""
        if self.method is None:
            return None

        return limit_of(self.time, self.work)

    @property
    def name(self) -> str:
        return self.method or self.python or (self.command or ("",))[0]

    @property
    def sign(self) -> int:
        return 1 if self.direction == "maximize" else -1

    @property
    def defaults(self) -> Params:
        return defaults_of(self.method) if self.method else {}

    def definition(self) -> dict[str, Any]:
        """What a study stores of it. Only a counted one names `work`, so that folders from before it still resume."""
        stored = asdict(self)
        if self.work is None:
            del stored["work"]

        return stored

    def arguments(self, params: Params, instance: str, seed: int) -> tuple[str, ...]:
        """The command for one run. An argument that names an inactive parameter is left out."""
        values: Params = {**params, "instance": instance, "seed": seed}

        def fill(match: re.Match[str]) -> str:
            return as_text(values[match[1]]) if match[1] else match[0][0]

        kept = [part for part in self.command or () if _placeholders(part) <= values.keys()]
        return tuple(_PLACEHOLDER.sub(fill, part) for part in kept)


def as_text(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def read_target(table: Table, folder: Path) -> Target:
    """Read a tuning study's [target].

    Args:
        table: The table.
        folder: The study file's, from which a function or a program is found.

    Returns:
        The checked target.

    Raises:
        InputError: If a key is unknown, missing or bad, or belongs to another kind of target.
    """
    own = ("time", "work", "iterations")
    outside = ("timeout",)
    table.allow("method", "python", "command", "direction", "params", *own, *outside)
    kinds = [kind for kind in ("method", "python", "command") if kind in table.content]
    if len(kinds) != 1:
        raise table.error("give exactly one of method, python and command")
    for key in set(outside if kinds == ["method"] else own) & table.content.keys():
        raise table.error(
            f"{key} does not apply to a {kinds[0]} target; it takes {'time or work' if key in outside else 'timeout'}"
        )
    direction = table.get("direction", str, "maximize").lower().replace("ise", "ize")
    directions = ["maximize"] if kinds == ["method"] else ["maximize", "minimize"]
    if direction not in directions:
        raise table.error(unknown("direction", direction, directions))
    params = table.get("params", dict, {})
    if kinds == ["method"]:
        return _method_target(table, params)
    if not all(isinstance(value, Value) for value in params.values()):
        raise table.error("params must hold only text, numbers, or true and false")
    timeout = table.get("timeout", float, None, least=0.001)
    if kinds == ["python"]:
        return Target(python=_function(table, folder), timeout=timeout, direction=direction, params=params)
    return Target(command=_command(table, folder), timeout=timeout, direction=direction, params=params)


def _method_target(table: Table, params: Params) -> Target:
    method = table.get("method", str)
    iterations = table.get("iterations", int, None, least=1)

    clock = clock_of(table)
    if clock is None:
        raise missing_limit(table)
    amount = table.get(clock, float)

    with at(table.place):
        declarations(method)
        params = {name: check_value(method, name, value) for name, value in params.items()}
        limit = Limit(amount, clock)

    return Target(method=method, time=limit.time, work=limit.work, iterations=iterations, params=params)


def check_space(target: Target, space: Space, study: Table) -> None:
    """Refuse a space that the target could not run, or would ignore."""
    for name, dimension in space.dimensions.items():
        with at(f"{study.place}, space, {name}"):
            if name in target.params:
                raise InputError("is also held fixed in the target's params")
            if target.method:
                for value in dimension.choices or (dimension.low, dimension.high):
                    check_value(target.method, name, value)
                is_real = not dimension.choices and not dimension.is_integer
                if is_real and isinstance(target.defaults[name], int):
                    raise InputError("takes whole numbers, so write low and high without a decimal point")
            if target.command and name in ("instance", "seed"):
                raise InputError("is a name that the command's own placeholder has")
    if target.command:
        used = set().union(*map(_placeholders, target.command))
        known = [*space.dimensions, *target.params, "instance", "seed"]
        for name in sorted(used - set(known)):
            raise InputError(f"{study.place}, target, command: {unknown('placeholder', name, known)}")
        for name in space.dimensions:
            if name not in used and not any(name in other.when for other in space.dimensions.values()):
                raise InputError(f"{study.place}, target, command: never uses the parameter {{{name}}}")


def _placeholders(argument: str) -> set[str]:
    return {name for name in _PLACEHOLDER.findall(argument) if name}


def _function(table: Table, folder: Path) -> str:
    name = table.get("python", str)
    if not re.fullmatch(r"\w+(\.\w+)*:\w+", name):
        raise table.error(f'python must look like "my_module:run", not {name!r}')
    package = re.split("[.:]", name)[0]
    if not (PathFinder.find_spec(package, [str(folder)]) or find_spec(package)):
        raise table.error(f"the module {package!r} is neither in {folder} nor installed")
    return name


def _command(table: Table, folder: Path) -> tuple[str, ...]:
    if not isinstance(table.content["command"], list):
        raise table.error('command must be a list of arguments such as ["./solver", "{instance}"], not a shell line')
    command = table.each("command", str)
    program = str(folder / command[0]) if os.sep in command[0] else command[0]
    if not _placeholders(program) and shutil.which(program) is None:
        raise table.error(f"the program {command[0]!r} is not found, or may not be executed")
    return tuple(command)
