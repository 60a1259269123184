"""The final: the best candidates and the default meet on every block, and one of them wins."""

from collections.abc import Sequence

import numpy as np

from tuner.search.model.surrogate import Surrogate
from tuner.search.runs import DEFAULT, PlannedRun
from tuner.search.scores import ScoreTable
from tuner.statistics import Floats

_MAX_FINALISTS = 12
_CAUTION = 0.5  # standard errors that are taken off a candidate's quality
_CLEAR_LEAD = 1.5  # standard errors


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
    table: ScoreTable, finalists: list[int], runs_left: int, instance_count: int, max_seeds: int
) -> int:
    """The new blocks that the left-over runs pay for: unused instances, and then whole seeds."""
    if len(finalists) == 1:
        return 0

    left_over = runs_left - int(table.missing_runs()[finalists].sum())
    present = table.was_run.shape[1]
    affordable = present + left_over // len(finalists)
    if affordable <= instance_count:
        return affordable - present

    seeds = min(affordable // instance_count, max_seeds)
    return max(instance_count * seeds - present, 0)


def final_runs(table: ScoreTable, finalists: Sequence[int], block_count: int) -> list[PlannedRun]:
    """Those that the finalists lack, block by block. A capped run is made again, without a cap."""
    wanted = []
    for block in range(block_count):
        wanted += [PlannedRun(candidate, block) for candidate in finalists]

    made = np.argwhere(table.was_run & ~table.is_capped).tolist()
    already_made = {PlannedRun(*run) for run in made}
    return [run for run in wanted if run not in already_made]


def choose_winner(table: ScoreTable, surrogate: Surrogate, finalists: list[int]) -> int:
    """The fewest failures, and then the scores where they are clear, and then the surrogate.

    Where runs are noisy, all the others say more of a finalist than its own few do. Its own
    disasters count in full. The default keeps its place on a tie.
    """
    failures = table.has_failed.sum(axis=1)
    fewest = failures[finalists].min()
    contenders = [candidate for candidate in finalists if failures[candidate] == fewest]

    is_sound_block = table.was_run[DEFAULT] & ~table.has_failed[contenders].any(axis=0)
    scaled = table.scaled()[:, is_sound_block]
    unbeaten = [
        candidate
        for candidate in contenders
        if not any(_beats(scaled[rival], scaled[candidate]) for rival in contenders)
    ]

    own_losses = surrogate.disasters.mean(axis=1)
    quality = dict(zip(surrogate.modelled, surrogate.quality, strict=True))
    favourite = max(unbeaten, key=lambda candidate: quality[candidate] - own_losses[candidate])

    # Of those with the very same scores, the earliest has changed least.
    return next(each for each in unbeaten if np.array_equal(scaled[each], scaled[favourite]))


def _beats(ours: Floats, theirs: Floats) -> bool:
    """Whether one row of scores is clearly above another, by their paired standard error."""
    differences = ours - theirs
    if len(differences) == 0:
        return False

    standard_error = differences.std() / np.sqrt(max(len(differences) - 1, 1))
    return bool(differences.mean() > _CLEAR_LEAD * standard_error)
