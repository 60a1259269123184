"""Sub-instances no larger than the MIP can solve in time.

After Adapt-CMSA (Akbay, López Serrano and Blum): the size grows while the MIP ends early, and
shrinks when it does not end.
"""

import sys

from cmsa.mip.effort import Effort
from cmsa.mip.solving import solve_mip
from cmsa.model.problem import Release, nobody, release_for
from cmsa.model.regions import connected_customers
from cmsa.model.subproblem import neighbourhood
from cmsa.run import Run
from instances.model import Mask

_SMALLEST = 20
_GROWTH = 1.3
_SHRINKAGE = 0.7
_EARLY_SHARE = 0.5  # of its limit: a MIP that ends sooner could have been larger
_NODES_IN_PLACE_OF_TIME = 30  # for a run that ignores its clock


class SizeControl:
    """Improves a release by MIP, one part at a time.

    Attributes:
        size: The most free customers in the next MIP. It never grows past `largest`.
    """

    def __init__(self, run: Run, solver: str, size: int, largest: int = sys.maxsize) -> None:
        self._run = run
        self._solver = solver
        self._largest = largest
        self.size = size

    def improve(self, start: Release, free: Mask, limit: float) -> tuple[Release, Mask]:
        """Let the MIP decide as many free customers as it can manage, while the others stay.

        Returns:
            A release at least as good as `start`, and the free customers that had no turn.
        """
        run = self._run
        is_too_large = free.sum() > self.size
        part = self._connected_part(start, free) if is_too_large else free

        sub = neighbourhood(run.problem, start, part)
        hint = sub.project(start)
        effort = self._effort(limit)

        began = run.elapsed
        result = solve_mip(sub.problem, self._solver, effort, run.rng, hint)
        was_early = run.ignores_clock or run.elapsed - began < _EARLY_SHARE * limit

        if not result.is_optimal:
            self.shrink(int(part.sum()))
        elif is_too_large and was_early:
            self._grow()

        best = start
        if result.release is not None:
            found = release_for(run.problem, sub.lift(result.release.served))
            if found.value >= start.value:
                best = found

        return best, free & ~part

    def shrink(self, too_many: int) -> None:
        """Lower the size, after a MIP of so many free customers did not end."""
        smaller = int(min(self.size, too_many) * _SHRINKAGE)
        self.size = max(_SMALLEST, smaller)

    def _grow(self) -> None:
        larger = int(self.size * _GROWTH) + 1
        self.size = min(self._largest, larger)

    def _effort(self, limit: float) -> Effort:
        run = self._run
        if run.ignores_clock:
            return run.effort(run.remaining, _NODES_IN_PLACE_OF_TIME)

        return run.effort(limit)

    def _connected_part(self, start: Release, free: Mask) -> Mask:
        """Customers that share requirements must move together, so they go in the same part."""
        run = self._run
        sub = neighbourhood(run.problem, start, free)
        taken = connected_customers(sub.problem, self.size, run.rng)

        part = nobody(run.problem)
        part[sub.customers[taken]] = True
        return part
