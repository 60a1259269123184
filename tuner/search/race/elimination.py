"""After a round: who is the incumbent, and which challengers race on."""

import math
from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from tuner.search.model.surrogate import Surrogate
from tuner.search.scores import ScoreTable

_MIN_LEAD = -0.5  # over the incumbent, in standard errors
_ONE_SURVIVES_IN = 6  # few, since the surrogate learns more from a new neighbour than from a repeat


class Standing(NamedTuple):
    """A challenger against the incumbent."""

    candidate: int
    runs: int
    failure_rate: float
    quality: float
    lead: float  # in standard errors


class Reason(Enum):
    """Why a challenger stops racing. The surrogate may still bring it back for the final."""

    MATURE = auto()
    FAILS_MORE = auto()
    BEHIND = auto()
    OUTRANKED = auto()  # by others with as many runs


class Elimination(NamedTuple):
    survivors: list[int]
    dropped: dict[Standing, Reason]


def mature_candidates(
    table: ScoreTable, surrogate: Surrogate, incumbent: int, mature_runs: int
) -> list[int]:
    """The incumbent, and the modelled candidates with runs enough to replace it."""
    run_counts = table.run_counts()
    return [
        candidate
        for candidate in surrogate.modelled
        if run_counts[candidate] >= mature_runs or candidate == incumbent
    ]


def choose_incumbent(table: ScoreTable, surrogate: Surrogate, mature: Sequence[int]) -> int:
    """The lowest failure rate, and then the best estimated quality."""
    failure_rates = table.failure_rates()
    quality = dict(zip(surrogate.modelled, surrogate.quality, strict=True))
    return max(mature, key=lambda candidate: (-failure_rates[candidate], quality[candidate]))


def eliminate(
    table: ScoreTable,
    surrogate: Surrogate,
    challengers: Sequence[int],
    incumbent: int,
    mature: Sequence[int],
) -> Elimination:
    """Drop the challengers that the evidence is against.

    Of a cohort, which is those with equally many runs, only the best few race on.
    """
    cohorts = defaultdict(list)
    for standing in _standings(table, surrogate, challengers, incumbent):
        cohorts[standing.runs].append(standing)

    max_failure_rate = table.failure_rates()[incumbent]
    survivors = []
    dropped = {}

    for cohort in cohorts.values():
        places = math.ceil(len(cohort) / _ONE_SURVIVES_IN)

        for standing in sorted(cohort, key=lambda each: -each.quality):
            if standing.candidate in mature:
                dropped[standing] = Reason.MATURE
            elif standing.failure_rate > max_failure_rate:
                dropped[standing] = Reason.FAILS_MORE
            elif standing.lead <= _MIN_LEAD:
                dropped[standing] = Reason.BEHIND
            elif places == 0:
                dropped[standing] = Reason.OUTRANKED
            else:
                survivors.append(standing.candidate)
                places -= 1

    return Elimination(survivors, dropped)


def _standings(
    table: ScoreTable, surrogate: Surrogate, challengers: Sequence[int], incumbent: int
) -> list[Standing]:
    run_counts = table.run_counts()
    failure_rates = table.failure_rates()
    leads = surrogate.leads_over(incumbent)

    standings = []
    for candidate in challengers:
        index = surrogate.modelled.index(candidate)
        standing = Standing(
            candidate=candidate,
            runs=int(run_counts[candidate]),
            failure_rate=failure_rates[candidate],
            quality=surrogate.quality[index],
            lead=leads[index],
        )
        standings.append(standing)

    return standings
