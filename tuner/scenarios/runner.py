"""What irace's runners and SMAC's wrappers share as targets."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Self

from instances.files.tables import Table
from tuner.execution.jobs import Job
from tuner.execution.quotas import UNLIMITED, Quota
from tuner.execution.targets.program import ProgramTarget
from tuner.space.values import Params
from tuner.study.direction import Direction
from tuner.study.sources import Source
from tuner.study.space_files.switches import Switches
from tuner.study.stored_target import target_definition
from tuner.study.target import RunContext

_NUMBER = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?|nan)", re.IGNORECASE)
_FOLDERS = re.compile(r"""(?<![^\s='"])/[^\s'"]*/""")  # those of an absolute path


@dataclass(frozen=True, kw_only=True)
class RunnerTarget(ProgramTarget):
    """Its program keeps its own cut-off. `timeout` is what it is told, and `deadline` kills it."""

    command: tuple[str, ...]  # that starts it
    switches: Switches
    deadline: float = math.inf  # seconds on the wall

    direction: Direction = Direction.MINIMIZE
    params: Params = field(default_factory=dict)

    key: ClassVar[str]  # here the tool, whose protocol it follows

    @classmethod
    def read(cls, table: Table, folder: Path) -> Self:
        raise NotImplementedError("it comes from a scenario file, and never from a [target]")

    @property
    def name(self) -> str:
        """The script, where an interpreter stands before it."""
        scripts = [word for word in self.command[1:2] if not word.startswith("-")]
        return Path(scripts[0] if scripts else self.command[0]).name

    @property
    def allowance(self) -> float:
        return self.deadline

    def quota(self, context: RunContext) -> Quota:
        return UNLIMITED

    def definition(self) -> dict[str, Any]:
        return target_definition(
            self,
            name=self.name,
            protocol=self.key,
            command=[without_folders(word) for word in self.command],
            switches=self.switches.definition(),
            **self.shared_definition(),
        )

    def job(self, source: Source, params: Params, seed: int, context: RunContext) -> Job:
        with suppress(OSError):  # the run then fails, and says why
            self.folder.mkdir(parents=True, exist_ok=True)

        return super().job(source, params, seed, context)


def without_folders(text: str) -> str:
    """For a stored definition, which must hold on another machine."""
    return Path(text).name if text.startswith("/") else _FOLDERS.sub("", text)


def number_in(word: str) -> float | None:
    """Both protocols have plain numbers only."""
    return float(word) if _NUMBER.fullmatch(word) else None
