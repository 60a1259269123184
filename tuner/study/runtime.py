"""Tuning for speed: the score is a run's seconds, up to a cut-off."""

from dataclasses import dataclass

from instances.files.errors import unknown
from instances.files.tables import Table

_OBJECTIVES = ("quality", "runtime")
_DEFAULT_PENALTY = 10


@dataclass(frozen=True)
class Runtime:
    cutoff: float
    penalty: float  # a run that passes the cut-off scores this many times it
    capping: bool  # whether the search stops the runs that can no longer beat the incumbent


def read_runtime(table: Table, timeout: float | None) -> Runtime | None:
    """From [target]; None where the objective is the target's own score."""
    objective = table.get("objective", str, "quality").lower()
    if objective not in _OBJECTIVES:
        raise table.error(unknown("objective", objective, _OBJECTIVES))

    if objective != "runtime":
        for key in ("penalty", "capping"):
            if key in table:
                raise table.error(f'{key} applies only with objective = "runtime"')
        return None

    if timeout is None:
        raise table.error('objective = "runtime" needs timeout, the cut-off in CPU seconds')

    penalty = table.get("penalty", float, _DEFAULT_PENALTY, least=1)
    return Runtime(timeout, penalty, table.get("capping", bool, True))
