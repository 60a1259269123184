"""The methods of a replication, and the clock that each one runs on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from cmsa.parameters import FLOW
from instances.files.errors import Argument, InputError, at, unknown
from tuner.nrp.experiments.cases import Case
from tuner.nrp.experiments.entrants import (
    CountedEntrant,
    Entrant,
    FixedEntrant,
    SelectedEntrant,
    TunedEntrant,
)
from tuner.nrp.paper import LABELS, OUR_LABELS, PAPER_METHODS
from tuner.nrp.selection.queries import selector_for
from tuner.nrp.solvers import is_countable
from tuner.nrp.winners import SHIPPED, read_winners
from tuner.space.values import Params
from tuner.study.limits import Limit


@dataclass(frozen=True)
class _OnceTimedEntrant(CountedEntrant):
    """Earlier releases timed it, and a folder that they began stays so."""

    def former_selves(self) -> Iterator[Entrant]:
        yield from super().former_selves()
        yield self.timed
        yield from self.timed.former_selves()


def replication_labels(methods: Sequence[str] | None, limit: Limit) -> list[str]:
    """Those that were asked for, once checked, or else all."""
    if methods is None:
        return [label for label in LABELS if label != "flow" or not limit.is_counted]

    for label in methods or [""]:
        if label not in LABELS:
            raise InputError(Argument("methods"), f": {unknown('method', label, LABELS)}")

    if "flow" in methods and limit.is_counted:
        cause = "under a limit in work cmsa_s is itself on flow, so leave out flow"
        raise InputError(Argument("methods"), f": {cause}")

    return list(methods)


def replication_entrants(
    labels: Sequence[str], tuned: str | Path | None, limit: Limit
) -> list[Entrant]:
    winners = read_winners(tuned or SHIPPED)
    is_shipped = tuned in (None, SHIPPED)
    if "tuned" in labels:
        winners.warn_if_behind(winners.params)

    entrants: list[Entrant] = [
        *(FixedEntrant(method, method, _solver_for(method, limit)) for method in PAPER_METHODS),
        FixedEntrant("flow", "cmsa_s", {"solver": FLOW}),
        TunedEntrant("tuned", winners, is_shipped, _solver_for(winners.method, limit)),
        SelectedEntrant("auto", selector_for(None)),
    ]
    return [entrant for entrant in entrants if entrant.label in labels]


def with_ours_counted(entrants: list[Entrant]) -> list[Entrant]:
    """So that their rows repeat, beside the paper's three, whose SCIP can only be timed."""
    return [_OnceTimedEntrant(each) if _is_ours_and_countable(each) else each for each in entrants]


def check_winners_are_countable(entrants: list[Entrant], cases: list[Case]) -> None:
    for entrant in entrants:
        if isinstance(entrant, TunedEntrant):
            with at(entrant.winners.place):
                entrant.check_countable(cases)


def _is_ours_and_countable(entrant: Entrant) -> bool:
    if isinstance(entrant, TunedEntrant):
        winners = entrant.winners
        return all(is_countable(winners.method, params) for params in winners.params.values())

    return entrant.label in OUR_LABELS


def _solver_for(method: str, limit: Limit) -> Params:
    """Under work, flow stands in where a method would leave its whole search to a backend."""
    if limit.is_counted and not is_countable(method, {}):
        return {"solver": FLOW}

    return {}
