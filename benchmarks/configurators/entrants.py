"""The configurators that are compared, under the names that their rows have."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from benchmarks.configurators import other_processes, searches
from benchmarks.configurators.problem import Problem
from tuner.space.values import Params
from tuner.study.samplers import OUR_SAMPLER, SAMPLER_NAMES

TUNE = "tune"
TUNE_WITH_HALF = "tune, half the runs"
IRACE = "irace"
WILCOXON = "TPE, WilcoxonPruner"
SMAC = "SMAC3"
TPE = "Optuna TPE"
RANDOM_SEARCH = "random search"

OURS = [TUNE, TUNE_WITH_HALF]
PEERS = [IRACE, WILCOXON, SMAC, TPE, RANDOM_SEARCH]
OTHER_SAMPLERS = {f"tune, {name}": name for name in SAMPLER_NAMES if name != OUR_SAMPLER}
NAMES = [*OURS, *PEERS, *OTHER_SAMPLERS]


@dataclass(frozen=True)
class Entrant:
    name: str
    search: Callable[[Problem], Params]
    share_of_runs: float = 1.0


def available_entrants(smac_python: str | None, rscript: str | None) -> list[Entrant]:
    """SMAC3 and irace are among them only where there is an interpreter for each."""
    entrants = [
        Entrant(TUNE, searches.race),
        Entrant(TUNE_WITH_HALF, searches.race, share_of_runs=0.5),
        Entrant(WILCOXON, searches.tpe_with_wilcoxon),
        Entrant(TPE, searches.tpe),
        Entrant(RANDOM_SEARCH, searches.random_search),
    ]
    for name, sampler_name in OTHER_SAMPLERS.items():
        entrants.append(Entrant(name, partial(searches.race, sampler_name=sampler_name)))

    if rscript:
        entrants.append(Entrant(IRACE, partial(other_processes.irace, rscript=rscript)))
    if smac_python:
        entrants.append(Entrant(SMAC, partial(other_processes.smac, python=smac_python)))

    return entrants
