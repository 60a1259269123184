"""The final: the best candidates and the default meet on every block, and scores alone decide."""

from collections.abc import Sequence

import numpy as np

from tuner.search.model.surrogate import Surrogate
from tuner.search.runs import DEFAULT, PlannedRun
from tuner.search.scores import ScoreTable
from tuner.statistics import relative_gains

_MAX_FINALISTS = 12
_CAUTION = 0.5  # standard errors that are taken off a candidate's quality
_MAX_EXTRA_SEEDS = 100


def choose_finalists(
    table: ScoreTable, surrogate: Surrogate, incumbent: int, runs_left: int
) -> list[int]:
    """The default, and as many of the best as can still run on every block."""
    lower_bounds = surrogate.quality - _CAUTION * surrogate.standard_errors()
    favourite, *others = surrogate.ranked(lower_bounds)
    missing_runs = table.missing_runs().tolist()

    finalists = [DEFAULT]
    runs_left -= missing_runs[DEFAULT]

    for candidate in [favourite, incumbent, *others]:
        if len(finalists) == _MAX_FINALISTS:
            break

        if candidate not in finalists and missing_runs[candidate] <= runs_left:
            finalists.append(candidate)
            runs_left -= missing_runs[candidate]

    return finalists


def extra_blocks(
    table: ScoreTable, finalists: list[int], runs_left: int, instance_count: int
) -> int:
    """The new blocks that the left-over runs pay for: whole seeds, for every finalist."""
    if len(finalists) == 1:
        return 0

    left_over = runs_left - int(table.missing_runs()[finalists].sum())
    seeds = left_over // (instance_count * len(finalists))
    return instance_count * min(seeds, _MAX_EXTRA_SEEDS)


def final_runs(table: ScoreTable, finalists: Sequence[int], block_count: int) -> list[PlannedRun]:
    """Those that the finalists lack, block by block. A capped run is made again, without a cap."""
    wanted = []
    for block in range(block_count):
        wanted += [PlannedRun(candidate, block) for candidate in finalists]

    made = np.argwhere(table.was_run & ~table.is_capped).tolist()
    already_made = {PlannedRun(*run) for run in made}
    return [run for run in wanted if run not in already_made]


def choose_winner(table: ScoreTable, finalists: list[int]) -> int:
    """The fewest failures, then the best mean. The default keeps its place unless it is beaten."""
    failures = table.has_failed.sum(axis=1)
    fewest = failures[finalists].min()
    contenders = [candidate for candidate in finalists if failures[candidate] == fewest]

    is_sound_block = ~table.has_failed[contenders].any(axis=0)

    if DEFAULT in contenders:
        # By relative gain, which is the measure that the test will use.
        scores = table.scores[:, is_sound_block]
        gains = relative_gains(scores, scores[DEFAULT]).sum(axis=1)
        contenders = [
            candidate for candidate in contenders if candidate == DEFAULT or gains[candidate] > 0
        ]

    totals = table.scaled()[:, is_sound_block].sum(axis=1)
    return max(contenders, key=lambda candidate: totals[candidate])
