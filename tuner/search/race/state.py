"""All that a race remembers from one step to the next."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from tuner.search.model.hyperparameters import Hyperparameters
from tuner.search.runs import DEFAULT, PlannedRun
from tuner.search.samplers.asking import Exchange
from tuner.space.values import Params


class TrajectoryEntry(NamedTuple):
    runs_spent: int
    incumbent: int  # from then on


@dataclass
class RaceState:
    """A candidate is its place in `candidates`."""

    max_runs: int
    candidates: list[Params] = field(default_factory=list)
    runs: list[PlannedRun] = field(default_factory=list)  # all that were asked for, in order
    block_count: int = 0
    round: int = 0  # counts those after the first that brought new candidates
    challengers: list[int] = field(default_factory=list)  # still racing against the incumbent
    incumbent: int = DEFAULT
    trajectory: list[TrajectoryEntry] = field(default_factory=list)
    hyperparameters: Hyperparameters | None = None  # the surrogate's, once it has been fitted
    fitted_runs: int = 0  # the runs that there were at that fit
    first_runs: int = 1  # that the last round's newcomers got
    finalists: list[int] = field(default_factory=list)
    winner: int | None = None
    caps: dict[int, float] = field(default_factory=dict)  # seconds, by place in `runs`
    exchanges: list[Exchange] = field(default_factory=list)  # with a sampler that is not ours
    has_even_order: bool = True  # of instances; a race from before format 4 has them shuffled

    @property
    def runs_left(self) -> int:
        return self.max_runs - len(self.runs)

    @property
    def table_shape(self) -> tuple[int, int]:
        """Candidates by blocks."""
        return len(self.candidates), self.block_count

    def add_challengers(self, configurations: list[Params]) -> list[int]:
        """Enter new candidates in the race, and return their numbers."""
        first = len(self.candidates)
        newcomers = list(range(first, first + len(configurations)))

        self.candidates += configurations
        self.challengers += newcomers
        return newcomers

    def raise_max_runs(self, max_runs: int) -> None:
        """With more runs, a race that has reached its final goes back to its rounds."""
        if max_runs > self.max_runs:
            self.max_runs = max_runs
            self.reopen()

    def reopen(self) -> None:
        self.finalists = []
        self.winner = None

    def as_stored(self) -> dict[str, Any]:
        """For JSON. The keys belong to the store's format, so some differ from the fields."""
        hyperparameters = []
        if self.hyperparameters is not None:
            hyperparameters = self.hyperparameters.as_vector().tolist()

        stored: dict[str, Any] = {
            "budget": self.max_runs,
            "candidates": self.candidates,
            "runs": self.runs,
            "blocks": self.block_count,
            "round": self.round,
            "alive": self.challengers,
            "incumbent": self.incumbent,
            "incumbents": self.trajectory,
            "hyperparameters": hyperparameters,
            "fitted_runs": self.fitted_runs,
            "first_runs": self.first_runs,
            "finalists": self.finalists,
            "winner": self.winner,
            "exchanges": self.exchanges,
            "even_order": self.has_even_order,
        }
        if self.caps:
            stored["caps"] = list(self.caps.items())

        return stored

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        """Before format 4 the surrogate had another kernel, so such a race fits it afresh."""
        hyperparameters = None
        if stored.get("hyperparameters"):
            hyperparameters = Hyperparameters.from_vector(stored["hyperparameters"])

        return cls(
            max_runs=stored["budget"],
            candidates=stored["candidates"],
            runs=[PlannedRun(*run) for run in stored["runs"]],
            block_count=stored["blocks"],
            round=stored["round"],
            challengers=stored["alive"],
            incumbent=stored["incumbent"],
            trajectory=[TrajectoryEntry(*entry) for entry in stored["incumbents"]],
            hyperparameters=hyperparameters,
            fitted_runs=stored.get("fitted_runs", 0),
            first_runs=stored.get("first_runs", 1),
            finalists=stored["finalists"],
            winner=stored["winner"],
            caps=dict(stored.get("caps", [])),
            exchanges=[Exchange.from_stored(*each) for each in stored.get("exchanges", [])],
            has_even_order=stored.get("even_order", False),
        )
