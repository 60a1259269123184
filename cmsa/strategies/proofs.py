"""When guided CMSA gives the whole core to the MIP, in the hope of a proof."""

from cmsa.mip.effort import Effort
from cmsa.run import Run

# The short try.
_TINY_CORE = 100  # customers; a smaller core need not wait for full-length constructions
_SHORT_SHARE = 0.1  # of the run's limit

# The long try.
_SEARCH_SHARE = 0.3  # of the run's limit, which goes to the search first
_LONG_SHARE = 0.85  # of what remains
_HOPELESS_GAP = 0.2  # it is not made from this far

# The tries of a run that ignores its clock.
_FIRST_NODES = 50
_NODE_GROWTH = 4
_MOST_GROWTHS = 10


class ProofSchedule:
    """A MIP cannot resume, so it gets one short try early, and one long try after the search.

    A run that ignores its clock tries after iterations 1, 2, 4, 8 and so on, with ever more nodes.
    """

    def __init__(self, run: Run, largest_core: int) -> None:
        self._run = run
        self._largest_core = largest_core
        self._tries = 0

    def next_try(self, core_size: int, *, is_warm: bool) -> Effort | None:
        """The effort of the try that is due, which then counts as made; None where none is.

        Args:
            core_size: The customers that are undecided.
            is_warm: Whether the constructions have reached their full length.
        """
        if self._run.should_stop() or core_size > self._largest_core:
            return None

        if self._run.ignores_clock:
            effort = self._due_by_iterations()
        else:
            effort = self._due_by_clock(may_begin=is_warm or core_size < _TINY_CORE)

        if effort is not None:
            self._tries += 1

        return effort

    def _due_by_iterations(self) -> Effort | None:
        run = self._run
        this_iteration = run.iterations + 1
        if this_iteration < 2**self._tries:
            return None

        nodes = _FIRST_NODES * _NODE_GROWTH ** min(self._tries, _MOST_GROWTHS)
        return run.effort(run.remaining, nodes)

    def _due_by_clock(self, *, may_begin: bool) -> Effort | None:
        run = self._run
        if self._tries == 0 and may_begin:
            return run.effort(_SHORT_SHARE * run.limit)

        is_near = run.best.value > (1 - _HOPELESS_GAP) * (run.bound or 0)
        has_searched = run.elapsed > _SEARCH_SHARE * run.limit
        if self._tries == 1 and is_near and has_searched:
            return run.effort(_LONG_SHARE * run.remaining)

        return None
