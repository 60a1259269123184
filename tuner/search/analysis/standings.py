"""Where each candidate of a class stands: what its runs measured, and what the model estimates."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from tuner.search.records import ClassRecord
from tuner.search.runs import DEFAULT
from tuner.space.values import Params
from tuner.statistics import Floats


class Role(StrEnum):
    """In the order of the standings. A default that leads is the winner or the incumbent."""

    WINNER = "winner"
    INCUMBENT = "incumbent"  # until the race has a winner
    FINALIST = "finalist"
    CANDIDATE = "candidate"
    DEFAULT = "default"


@dataclass(frozen=True)
class Standing:
    candidate: int
    role: Role
    params: Params
    estimate: float  # of its quality, less the default's
    runs: int
    failures: int
    is_capped: bool  # on some run, so that its mean score and gain flatter it
    mean_score: float | None  # None if no run gave a score
    gain: float | None  # over the default on their common blocks; None if they have none


def best_candidate(record: ClassRecord) -> int:
    """The winner, or the incumbent until there is one."""
    state = record.state
    return state.incumbent if state.winner is None else state.winner


def rank_candidates(record: ClassRecord, estimates: Floats) -> list[Standing]:
    """The best, the default and all others that have run: by role, and within one by estimate."""
    table = record.table
    run_counts = table.run_counts()
    gains = table.mean_gains().tolist()
    listed = {best_candidate(record), DEFAULT, *np.flatnonzero(run_counts).tolist()}

    standings = []
    for candidate in sorted(listed):
        gain = gains[candidate]
        standing = Standing(
            candidate=candidate,
            role=_role(record, candidate),
            params=record.state.candidates[candidate],
            estimate=float(estimates[candidate]),
            runs=int(run_counts[candidate]),
            failures=int(table.has_failed[candidate].sum()),
            is_capped=bool(table.is_capped[candidate].any()),
            mean_score=_mean_score(record, candidate),
            gain=None if math.isnan(gain) else gain,
        )
        standings.append(standing)

    roles = list(Role)
    return sorted(standings, key=lambda each: (roles.index(each.role), -each.estimate))


def _role(record: ClassRecord, candidate: int) -> Role:
    if candidate == best_candidate(record):
        return Role.INCUMBENT if record.state.winner is None else Role.WINNER
    if candidate == DEFAULT:
        return Role.DEFAULT
    if candidate in record.state.finalists:
        return Role.FINALIST

    return Role.CANDIDATE


def _mean_score(record: ClassRecord, candidate: int) -> float | None:
    """As the target gave it, whichever its direction."""
    scores = record.table.scores[candidate]
    known = scores[~np.isnan(scores)]
    if len(known) == 0:
        return None

    shares = known / len(known)  # first, against overflow
    return record.target.direction.sign * float(shares.sum()) + 0.0  # which turns −0.0 into 0.0
