"""A command with placeholders, and the line that it gives for one run."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from tuner.space.values import Params, as_text

INSTANCE = "instance"
PARAMS = "params"
ALL_PARAMS = f"{{{PARAMS}}}"  # an argument that stands for all of a parameter file's switches

Group = tuple[str, ...]  # arguments that come and go as one
Part = str | Group

_ORDINARY_NAME = r"[A-Za-z_][\w.-]*"


@dataclass(frozen=True)
class CommandLine:
    parts: tuple[Part, ...]

    # Braces around other odd text are text, as in awk's {print $1}.
    odd_names: tuple[str, ...] = ()

    @cached_property
    def _placeholder(self) -> re.Pattern[str]:
        """A doubled brace stands for a single one."""
        names = "|".join([*map(re.escape, self.odd_names), _ORDINARY_NAME])
        return re.compile(r"\{\{|\}\}|\{(" + names + r")\}")

    @property
    def placeholders(self) -> set[str]:
        return {name for part in self.parts for name in self.placeholders_in(part)}

    def placeholders_in(self, part: Part) -> set[str]:
        found = [name for text in _as_group(part) for name in self._placeholder.findall(text)]
        return set(filter(None, found))

    def knowing(self, names: Collection[str]) -> "CommandLine":
        """With each of these names as a placeholder, whatever its signs."""
        odd_names = [name for name in names if not re.fullmatch(_ORDINARY_NAME, name)]
        return CommandLine(self.parts, tuple(odd_names))

    def loose_flags(self, optional: Collection[str]) -> list[Group]:
        """Each flag that stands apart from its value, where that names one of these parameters."""
        loose: list[Group] = []
        for flag, value in pairwise(self.parts):
            if not isinstance(flag, str) or not isinstance(value, str):
                continue

            is_flag = flag.startswith("-") and "=" not in flag and not self.placeholders_in(flag)
            is_optional = not self.placeholders_in(value).isdisjoint(optional)
            if is_flag and is_optional and not value.startswith("-"):
                loose.append((flag, value))

        return loose

    def joining(self, pairs: Collection[Group]) -> "CommandLine":
        """With each such pair of neighbours as a group."""
        parts: list[Part] = []
        for part in self.parts:
            pair = (*parts[-1:], part)
            if pair in pairs:
                parts[-1] = tuple(map(str, pair))
            else:
                parts.append(part)

        return CommandLine(tuple(parts), self.odd_names)

    def filled(
        self,
        values: Params,
        instance_arguments: Sequence[str],
        all_params: Sequence[str] | None = None,
    ) -> tuple[str, ...]:
        """A part is left out if it names an inactive parameter, or an argument comes out empty."""
        line: list[str] = []
        for part in self.parts:
            if part == ALL_PARAMS and all_params is not None:
                line += all_params
            elif self.placeholders_in(part) <= values.keys():
                line += self._filled_group(_as_group(part), values, instance_arguments)

        return tuple(line)

    def _filled_group(
        self, group: Group, values: Params, instance_arguments: Sequence[str]
    ) -> Iterator[str]:
        def fill(match: re.Match[str]) -> str:
            return as_text(values[match[1]]) if match[1] else match[0][0]

        pairs = [(text, self._placeholder.sub(fill, text)) for text in group]
        if any(text and not argument for text, argument in pairs):
            return

        for text, argument in pairs:
            yield argument
            if INSTANCE in self.placeholders_in(text):
                yield from instance_arguments


def _as_group(part: Part) -> Group:
    return (part,) if isinstance(part, str) else part
