"""What a MIP may spend, and what its steps are expected to cost."""

import time
from dataclasses import dataclass

from cmsa.limits.work import Step

SHORTEST_LIMIT = 0.002  # seconds; to a backend, zero would mean no limit

_ROWS_OF_OVERHEAD = 500  # what a node or a pivot costs beyond its rows


@dataclass(frozen=True)
class Effort:
    limit: float  # seconds, or units of work where it is counted
    nodes: int | None = None  # of branch and bound; for CP-SAT, conflicts
    is_counted: bool = False

    def search_seconds(self, overhead: float) -> float:
        """The limit to give a backend that also spends `overhead` seconds outside its limit."""
        return self.limit - min(overhead, self.limit / 2)


def seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), SHORTEST_LIMIT)


def charged_rows(rows: int) -> int:
    """The rows that each node and each pivot of such a programme is charged for."""
    return rows + _ROWS_OF_OVERHEAD


def root_work(rows: int) -> float:
    """The units that loading a programme and solving its first LP should take, at a pivot a row."""
    loading = Step.MIP_ROW.units(rows)
    pivoting = Step.MIP_PIVOT.units(rows * charged_rows(rows))
    return loading + pivoting
