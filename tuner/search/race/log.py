"""A race's decisions in plain sentences, at debug level. Candidates are numbered as in runs.csv."""

import logging
from collections.abc import Mapping, Sequence

from tuner.search.race.elimination import Reason, Standing
from tuner.search.race.state import RaceState
from tuner.search.runs import DEFAULT
from tuner.wording import assignments

_logger = logging.getLogger(__name__)


class RaceLog:
    """Each method is called once the state holds its decision."""

    def __init__(self, class_name: str, state: RaceState) -> None:
        self._class_name = class_name
        self._state = state

    def newcomers(self, candidates: Sequence[int]) -> None:
        if _is_on():
            for candidate in candidates:
                self._say(f"round {self._state.round + 1} brings {self._described(candidate)}")

    def dropped(self, reasons: Mapping[Standing, Reason]) -> None:
        if not _is_on():
            return

        for standing, reason in reasons.items():
            if standing.candidate != self._state.incumbent:
                when = f"after {_runs(standing.runs)}"
                why = _explained(standing, reason)
                self._say(f"{_named(standing.candidate)} is dropped {when}: {why}")

    def new_incumbent(self, former: int) -> None:
        if _is_on():
            incumbent = self._described(self._state.incumbent)
            when = f"after {_runs(len(self._state.runs))} in all"
            self._say(f"{incumbent} replaces {_named(former)} as the incumbent, {when}")

    def finalists(self) -> None:
        if _is_on():
            names = ", ".join(_named(candidate) for candidate in self._state.finalists)
            self._say(f"the finalists, with {_runs(self._state.block_count)} each, are {names}")

    def winner(self) -> None:
        if _is_on():
            self._say(f"the winner is {self._described(self._state.incumbent)}")

    def _described(self, candidate: int) -> str:
        return f"{_named(candidate)} ({assignments(self._state.candidates[candidate])})"

    def _say(self, sentence: str) -> None:
        _logger.debug("class %s: %s", self._class_name, sentence)


def _is_on() -> bool:
    return _logger.isEnabledFor(logging.DEBUG)


def _explained(standing: Standing, reason: Reason) -> str:
    match reason:
        case Reason.MATURE:
            return "that is enough to judge it, and it does not beat the incumbent"
        case Reason.FAILS_MORE:
            share = f"{100 * standing.failure_rate:.0f} %"
            return f"it failed in {share} of its runs, which is more than the incumbent"
        case Reason.BEHIND:
            return f"it is {-standing.lead:.1f} standard errors behind the incumbent"
        case Reason.OUTRANKED:
            return "it is not among the best of those with as many runs"


def _named(candidate: int) -> str:
    return "the default" if candidate == DEFAULT else f"candidate {candidate}"


def _runs(count: int) -> str:
    return "1 run" if count == 1 else f"{count} runs"
