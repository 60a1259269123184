"""Counted work: each kernel charges for what it has touched, at a fixed rate.

A tick is about a nanosecond on a 2.6 GHz Xeon, and a unit about a second. Ticks are whole numbers,
so the difference of two readings does not depend on what the thread did before. The rates decide
where a counted run stops: changing one changes which release a seed and a limit give.
"""

import math
import threading
from enum import Enum

TICKS_PER_UNIT = 10**9

_CACHED_REQUIREMENTS = 40_000
_MOST_SLOWDOWN = 5.0


class Step(Enum):
    """A kind of work, with its ticks for a call and for each item.

    `benchmarks.flow` checks their sum against the wall clock.
    """

    SETUP = (300_000, 40.0)  # an entry of the instance
    SCAN = (25_000, 5.3)  # an entry of the problem
    RESTRICT = (80_000, 12.0)  # an entry of the problem
    SORT = (10_000, 125.0)  # a customer
    PACK = (30_000, 15.0)  # a customer or requirement visited
    CLOSE = (20_000, 14.0)  # an entry of a closure
    LEVEL = (5_000, 10.5)  # an entry of a closure, in one pass
    PRICE = (150_000, 12.0)  # an entry of a closure
    CUT = (350_000, 60.0)  # an arc, times the fourth root of their number
    VISIT = (40_000, 4.5)  # a customer in a sweep of annealing
    FLIP = (0, 18.0)  # an entry that a flip touches
    MIP_ROW = (10_000_000, 10_000.0)
    MIP_NODE = (0, 600.0)  # a row, at one node
    MIP_PIVOT = (0, 36.0)  # a row, in one simplex iteration
    SAT_SECOND = (2_000_000, 4.5e9)  # of CP-SAT's own deterministic time
    REPORT = (100_000, 0.0)

    def ticks(self, count: float) -> int:
        per_call, per_item = self.value
        return per_call + round(per_item * count)

    def units(self, count: float) -> float:
        return self.ticks(count) / TICKS_PER_UNIT


class _Meter(threading.local):
    ticks = 0


_meter = _Meter()


def charge(step: Step, count: float) -> None:
    """Charge the calling thread for one call of this step, on `count` items."""
    charge_ticks(step.ticks(count))


def charge_scattered(step: Step, count: float, requirement_count: int) -> None:
    """Charge for a kernel that jumps among the requirements.

    The more of them there are, the fewer stay in the processor's caches.
    """
    slowdown = 1 + math.sqrt(requirement_count / _CACHED_REQUIREMENTS)
    charge(step, count * min(slowdown, _MOST_SLOWDOWN))


def charge_ticks(ticks: int) -> None:
    _meter.ticks += ticks


def ticks_so_far() -> int:
    """All that this thread has been charged: the counterpart of `time.thread_time_ns`."""
    return _meter.ticks
