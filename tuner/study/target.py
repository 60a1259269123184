"""What a study asks of its target, whatever the kind."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Protocol, Self

from instances.files.tables import Table
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.study.direction import Direction
from tuner.study.limits import Limit
from tuner.study.runtime import Runtime
from tuner.study.sources import Options, Source


@dataclass(frozen=True)
class RunContext:
    is_cancelled: Callable[[], bool]
    visit: str  # the same for all the runs of one call of a study
    cap: float | None = None  # the seconds at which this run stops, short of a runtime's cut-off


@dataclass(frozen=True)
class Outcome:
    """What a target says of one run. A failed one has no score."""

    params: Params  # all that it ran with
    options: Options  # the source's, as the run took them
    score: float | None
    seconds: float
    status: str
    stop: str
    output: str = ""  # where it explains a failure, or remarks on a doubtful score
    printed: str = ""  # the end of all its output, which is not stored
    was_killed_from_outside: bool = False

    iterations: int | None = None
    bound: float | None = None
    features: dict[str, float] = field(default_factory=dict)
    trace: list[list[float]] = field(default_factory=list)  # pairs of what was spent and a score
    work_spent: float | None = None
    pace: float | None = None


class Target(Protocol):
    """The algorithm that a study runs. It is pickled for a cluster's workers."""

    key: ClassVar[str]  # the key of [target] that asks for this kind
    own_keys: ClassVar[tuple[str, ...]]  # its other keys, beside direction and params

    @classmethod
    def read(cls, table: Table, folder: Path) -> Self:
        """From [target]. `folder` is the study file's."""

    @property
    def name(self) -> str: ...

    @property
    def direction(self) -> Direction: ...

    @property
    def params(self) -> Params:
        """Those that are held fixed."""

    @property
    def defaults(self) -> Params:
        """Of all the parameters that it has; empty where it does not know them."""

    @property
    def limit(self) -> Limit | None:
        """What a run is meant to spend, if the target is told."""

    @property
    def timeout(self) -> float | None:
        """The seconds after which a run has failed."""

    @property
    def runtime(self) -> Runtime | None:
        """How its runs are scored, where that is by their seconds."""

    @property
    def is_deterministic(self) -> bool:
        """Whether the seed makes no difference, so that one run on an instance is enough."""

    def definition(self) -> dict[str, Any]:
        """What a study stores of it, from `target_definition`."""

    def fitted_to(self, space: Space, place: str) -> Self:
        """Itself, ready for a space. One that it could not run or would ignore is an InputError."""

    def warnings_for(self, space: Space) -> list[str]:
        """What is doubtful about tuning it over this space."""

    def find_sources(self, entries: list[str], folder: Path) -> list[Source]:
        """The instances that a class's `train` or `test` stands for."""

    def check_options(self, place: str, sources: list[Source]) -> None:
        """Raise an InputError where the sources' options do not suit their instances."""

    def features(self, source: Source) -> dict[str, float]:
        """An instance's features; empty where it knows of none."""

    def run(self, source: Source, params: Params, seed: int, context: RunContext) -> Outcome:
        """Make one run under the supervisor, with `params` on top of the fixed ones."""


def read_target(table: Table, folder: Path, kinds: Sequence[type[Target]]) -> Target:
    """Read a tuning study's [target], as the one of `kinds` whose key it has."""
    kind_keys = [kind.key for kind in kinds]
    own_keys = list(dict.fromkeys(key for kind in kinds for key in kind.own_keys))
    table.allow(*kind_keys, "direction", "params", *own_keys)

    asked = [kind for kind in kinds if kind.key in table]
    if len(asked) != 1:
        raise table.error(f"give exactly one of {_listed(kind_keys, 'and')}")

    (kind,) = asked
    for key in own_keys:
        if key in table and key not in kind.own_keys:
            advice = f"it takes {_listed(kind.own_keys, 'or')}"
            raise table.error(f"{key} does not apply to a {kind.key} target; {advice}")

    return kind.read(table, folder)


def _listed(words: Sequence[str], conjunction: str) -> str:
    if len(words) < 2:
        return "".join(words) or "no limit"

    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"
