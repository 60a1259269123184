"""Choosing the blocks that candidates run on."""

from collections.abc import Sequence

import numpy as np

from tuner.search.runs import DEFAULT, PlannedRun
from tuner.search.scores import ScoreTable

_CANDIDATES_PER_BLOCK = 3  # in the first round, since a score says nothing without others beside it


def first_round_runs(
    challengers: Sequence[int], first_runs: int, block_count: int
) -> list[PlannedRun]:
    """The default on every block, and the challengers on few enough that they meet each other."""
    runs_each = min(first_runs, block_count)
    groups = max(1, len(challengers) // _CANDIDATES_PER_BLOCK)
    shared_blocks = min(block_count, groups * runs_each)

    runs = [PlannedRun(DEFAULT, 0)]  # first, so that a working target shows as such at once
    for candidate in challengers:
        for repeat in range(runs_each):
            block = (candidate * runs_each + repeat) % shared_blocks
            runs.append(PlannedRun(candidate, block))

    return runs + [PlannedRun(DEFAULT, block) for block in range(1, block_count)]


class BlockChooser:
    """Plans a later round's runs, so that blocks are used in proportion to their shares.

    Args:
        table: The runs so far.
        pacemaker: A candidate to whose blocks the others are held, so that they can be capped.
        instance_count: Of the class.
        rng: For ties.

    Attributes:
        runs: Those planned so far.
    """

    def __init__(
        self,
        table: ScoreTable,
        pacemaker: int | None,
        instance_count: int,
        rng: np.random.Generator,
    ) -> None:
        self.runs: list[PlannedRun] = []
        self._pacemaker = pacemaker
        self._rng = rng

        was_run = table.was_run
        self._shares = table.block_shares()
        self._block_count: int = was_run.shape[1]
        self._instance_of_block = np.arange(self._block_count) % instance_count
        self._runs_on_block = was_run.sum(axis=0)
        self._blocks_of = dict(enumerate(was_run.copy()))  # a mask for each candidate

    def add_runs(self, candidate: int, count: int) -> None:
        """Plan `count` more runs, or as many as there are blocks open to the candidate."""
        if candidate not in self._blocks_of:
            self._blocks_of[candidate] = np.zeros(self._block_count, dtype=bool)

        for _ in range(count):
            block = self._next_block(candidate)
            if block is None:
                return

            self._blocks_of[candidate][block] = True
            self._runs_on_block[block] += 1
            self.runs.append(PlannedRun(candidate, block))

    def _next_block(self, candidate: int) -> int | None:
        """On the instance that the candidate has seen least; of those, the least used block."""
        own_blocks = self._blocks_of[candidate]

        is_closed = own_blocks
        if self._pacemaker not in (None, candidate):
            is_closed = own_blocks | ~self._blocks_of[self._pacemaker]

        if is_closed.all():
            return None

        runs_on_instance = np.bincount(self._instance_of_block, weights=own_blocks)
        visits = runs_on_instance[self._instance_of_block]
        tie_breaks = self._rng.random(self._block_count)

        loads = self._runs_on_block / self._shares
        order = np.lexsort([tie_breaks, loads, visits, is_closed])  # last key first
        return int(order[0])
