"""A race's dealings with its Optuna sampler, by ask and tell."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

import optuna
from optuna.samplers import BaseSampler
from optuna.trial import TrialState

from tuner.search.samplers.surrogate_sampler import SurrogateSampler
from tuner.search.trials import as_trial, quiet_optuna
from tuner.space.space import Space
from tuner.space.values import Params, identity

# For each candidate that is wanted, since a sampler may repeat itself or break a rule.
_ATTEMPTS = 10
_MIN_ATTEMPTS = 100


class Exchange(NamedTuple):
    """One round's: what the sampler was told, and then what it was asked for."""

    told: list[tuple[int, float]]  # candidates, with their estimated quality over the default's
    known: int  # the candidates that there were
    wanted: int

    @classmethod
    def from_stored(cls, told: Sequence[Sequence[Any]], known: int, wanted: int) -> Self:
        return cls([(candidate, value) for candidate, value in told], known, wanted)


class _BriefedSampler(SurrogateSampler):
    """In a race our sampler's batch comes from the race's own surrogate, which has every run."""

    def __init__(self, batch: list[Params]) -> None:
        super().__init__(seed=0)
        self._batch = batch

    def _new_batch(self, study: optuna.Study, trial_number: int) -> list[dict[str, Any]]:
        return self._batch


def ask_our_sampler(space: Space, batch: list[Params]) -> list[Params]:
    with quiet_optuna():
        study = optuna.create_study(sampler=_BriefedSampler(batch))
        return [space.suggest(study.ask()) for _ in batch]


class Asker:
    """Keeps the Optuna study of a sampler that is not ours. The study maximises.

    A sampler's state cannot be stored as data. So when a race is resumed, its exchanges are
    played again, which brings a seeded sampler back to where it was.
    """

    def __init__(self, space: Space, sampler: BaseSampler) -> None:
        self._space = space
        self._exchanges_made = 0
        self._pending: dict[str, optuna.Trial] = {}  # by the configuration's identity
        self._values: dict[str, float] = {}  # likewise

        with quiet_optuna():
            self._study = optuna.create_study(direction="maximize", sampler=sampler)

    def ask(self, candidates: Sequence[Params], exchanges: Sequence[Exchange]) -> list[Params]:
        """The new configurations of the last exchange; fewer than it wants, if none are found."""
        proposals: list[Params] = []

        with quiet_optuna():
            for exchange in exchanges[self._exchanges_made :]:
                self._tell(candidates, dict(exchange.told))
                proposals = self._ask(candidates[: exchange.known], exchange.wanted)

        self._exchanges_made = len(exchanges)
        return proposals

    def _tell(self, candidates: Sequence[Params], values: Mapping[int, float]) -> None:
        for candidate, value in values.items():
            params = candidates[candidate]
            self._values[identity(params)] = value

            if trial := self._pending.pop(identity(params), None):
                self._end(trial, TrialState.COMPLETE, value)
            else:
                self._study.add_trial(as_trial(self._space, params, value))

        # Only a sampler without a seed leaves any: it asked for others when it was played again.
        for trial in self._pending.values():
            self._end(trial, TrialState.FAIL)
        self._pending.clear()

    def _ask(self, candidates: Sequence[Params], wanted: int) -> list[Params]:
        seen = {identity(params) for params in candidates}
        proposals: list[Params] = []

        for _ in range(max(_ATTEMPTS * wanted, _MIN_ATTEMPTS)):
            trial = self._study.ask()
            params = self._space.suggest(trial)
            name = identity(params)

            if not self._space.allows(params):
                self._end(trial, TrialState.PRUNED)
            elif name in self._values:
                self._end(trial, TrialState.COMPLETE, self._values[name])
            elif name in seen or name in self._pending:
                self._end(trial, TrialState.FAIL)
            else:
                self._pending[name] = trial
                proposals.append(params)

            if len(proposals) == wanted:
                break

        return proposals

    def _end(self, trial: optuna.Trial, state: TrialState, value: float | None = None) -> None:
        try:
            self._study.tell(trial, value, state)
        except RuntimeError as error:
            # A sampler that has run through its grid asks to stop, which only `optimize` allows.
            if "Study.stop" not in str(error):
                raise
