"""What cross-validation made of a selector."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Assessment:
    """Cross-validated mean regrets. Unless it `beats_best_single`, a selector answers that method."""

    methods: list[str]
    family: str
    best_single: str
    beats_best_single: bool
    selector_regret: float
    best_single_regret: float
    oracle_regret: float
    gap_closed: float | None  # None where the best single method is never beaten
    gap_closed_interval: list[float] | None
    family_regrets: dict[str, float]
    cases: int
    instances: int
    folds: int
