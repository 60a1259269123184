"""The configurators that are compared, under the names that their rows have."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from benchmarks.configurators import searches
from tuner.space.values import Params

TUNE = "tune"
TUNE_WITH_HALF = "tune, half the runs"
RANDOM_SEARCH = "random search"
TPE = "Optuna TPE"
SMAC = "SMAC3"

OURS = [TUNE, TUNE_WITH_HALF]
PEERS = [RANDOM_SEARCH, TPE, SMAC]
NAMES = OURS + PEERS


@dataclass(frozen=True)
class Entrant:
    name: str
    search: Callable[[searches.Problem], Params]
    share_of_runs: float = 1.0


def available_entrants(smac_python: str | None) -> list[Entrant]:
    """SMAC3 is among them only where there is an interpreter for it."""
    entrants = [
        Entrant(TUNE, searches.race),
        Entrant(TUNE_WITH_HALF, searches.race, share_of_runs=0.5),
        Entrant(RANDOM_SEARCH, searches.random_search),
        Entrant(TPE, searches.tpe),
    ]
    if smac_python:
        entrants.append(Entrant(SMAC, partial(searches.smac, python=smac_python)))

    return entrants
