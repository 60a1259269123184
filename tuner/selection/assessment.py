"""What cross-validation made of a selector."""

from dataclasses import dataclass

from tuner.wording import short_repr


@dataclass(frozen=True)
class Assessment:
    """Cross-validated mean regrets, beside those of the single best solver and the oracle.

    Attributes:
        methods: The labels among which the selector chose.
        family: The family of model that did best.
        best_single: The single best solver: the method that does best over all cases.
        beats_best_single: Whether the selector is ahead of that method throughout its 95 %
            interval. If not, it always answers that method.
        selector_regret: The selector's, with the family chosen inside each fold.
        best_single_regret: That of always taking the single best solver.
        oracle_regret: That of always taking each case's best method, which is 0.
        gap_closed: The share of the gap from the single best solver to the oracle that the
            selector closes. None where the single best solver is never beaten.
        gap_closed_interval: Its 95 % bootstrap interval. None with too few instances, or no gap.
        family_regrets: Each family's mean regret by itself.
        cases: The number of cases. One instance may have several.
        instances: The number of instances.
        folds: The number of folds.
    """

    methods: list[str]
    family: str
    best_single: str
    beats_best_single: bool
    selector_regret: float
    best_single_regret: float
    oracle_regret: float
    gap_closed: float | None
    gap_closed_interval: list[float] | None
    family_regrets: dict[str, float]
    cases: int
    instances: int
    folds: int

    def __repr__(self) -> str:
        return short_repr(self, ["family", "best_single", "beats_best_single", "gap_closed"])
