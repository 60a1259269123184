"""A method under a label: with fixed parameters, tuned ones, or a selector's choice."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol

from tuner.nrp.experiments.cases import Case
from tuner.nrp.selection.selector import Selector, adviser_of
from tuner.nrp.shipped import former_selector_files, former_winner_files
from tuner.nrp.solvers import check_countable
from tuner.nrp.winners import Winners, read_winners
from tuner.space.values import Params
from tuner.study.limits import Limit


class Setting(NamedTuple):
    """What an entrant runs a case with."""

    method: str
    params: Params
    limit: Limit


class Entrant(Protocol):
    @property
    def label(self) -> str: ...

    def definition(self) -> dict[str, Any]:
        """What a study stores of it."""

    def setting_for(self, case: Case) -> Setting: ...

    def check_countable(self, cases: list[Case]) -> None:
        """Refuse now what a counted run on one of these cases would refuse."""

    def former_selves(self) -> Iterator["Entrant"]:
        """Itself as each earlier release defined it, such as with the data shipped then."""


@dataclass(frozen=True)
class FixedEntrant:
    label: str
    method: str
    params: Params = field(default_factory=dict)

    def definition(self) -> dict[str, Any]:
        return {"method": self.method, "params": self.params, "selector": None}

    def setting_for(self, case: Case) -> Setting:
        return Setting(self.method, self.params, case.limit)

    def check_countable(self, cases: list[Case]) -> None:
        check_countable(self.method, self.params)

    def former_selves(self) -> Iterator[Entrant]:
        yield from ()


@dataclass(frozen=True)
class TunedEntrant:
    """Runs each case with the parameters of the nearest tuned class."""

    label: str
    winners: Winners
    is_shipped: bool
    overrides: Params = field(default_factory=dict)

    def definition(self) -> dict[str, Any]:
        params = {name: tuned | self.overrides for name, tuned in self.winners.params.items()}
        return {"method": self.winners.method, "params": params, "selector": None}

    def setting_for(self, case: Case) -> Setting:
        nearest = self.winners.nearest_class(case.features(), group=case.source.name[:1])
        params = self.winners.params[nearest] | self.overrides
        return Setting(self.winners.method, params, case.limit)

    def check_countable(self, cases: list[Case]) -> None:
        for case in cases:
            method, params, _ = self.setting_for(case)
            check_countable(method, params)

    def former_selves(self) -> Iterator[Entrant]:
        yield replace(self, winners=self.winners.without_recommendations())

        if self.is_shipped:
            for file in former_winner_files():
                yield replace(self, winners=read_winners(file).without_recommendations())


@dataclass(frozen=True)
class SelectedEntrant:
    """Runs each case with the shipped selector's choice."""

    label: str
    selector: Selector

    def definition(self) -> dict[str, Any]:
        return {"method": "auto", "params": {}, "selector": self.selector.fingerprint}

    def setting_for(self, case: Case) -> Setting:
        adviser = adviser_of(self.selector)
        (choice,) = adviser.choose([case.features()], countable=case.limit.is_counted)
        return Setting(choice.method, choice.params, case.limit)

    def check_countable(self, cases: list[Case]) -> None:
        for case in cases:
            self.setting_for(case)  # it chooses among the countable methods, or refuses

    def former_selves(self) -> Iterator[Entrant]:
        for file in former_selector_files():
            yield replace(self, selector=Selector.load(file))


@dataclass(frozen=True)
class CountedEntrant:
    """Gets a unit of work for each second of a timed case, beside others that cannot be counted."""

    timed: Entrant

    @property
    def label(self) -> str:
        return self.timed.label

    def definition(self) -> dict[str, Any]:
        return self.timed.definition() | {"counted": True}

    def setting_for(self, case: Case) -> Setting:
        return self.timed.setting_for(case.counted())

    def check_countable(self, cases: list[Case]) -> None:
        self.timed.check_countable([case.counted() for case in cases])

    def former_selves(self) -> Iterator[Entrant]:
        yield from map(CountedEntrant, self.timed.former_selves())


def as_defined(entrant: Entrant, stored: dict[str, Any] | None) -> Entrant:
    """The entrant, or the former self with which a folder was begun."""
    if stored is None or stored == entrant.definition():
        return entrant

    for former in entrant.former_selves():
        if former.definition() == stored:
            return former

    return entrant
