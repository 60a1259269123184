"""What cross-validation made of a selector."""

from dataclasses import dataclass

from tuner.wording import short_repr

NEIGHBOURS = "neighbours"  # the family whose own figures decide

# What the neighbours must show to be asked, where they do not beat the single best solver.
_LEAST_INSTANCES = 20
_MAX_ERROR_SHARE = 0.8  # of the overall means' error


@dataclass(frozen=True)
class Assessment:
    """Cross-validated mean regrets, beside those of the single best solver and the oracle.

    Attributes:
        methods: The labels among which the selector chose.
        family: The family of model that did best.
        best_single: The single best solver: the method that does best over all cases.
        beats_best_single: Whether the selector is ahead of that method throughout its 95 %
            interval.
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
        regret_error: The mean absolute error of the model's predicted regrets. This and the next
            three are None in a selector of format 1.
        overall_means_error: That of predicting each method's mean regret, whatever the query.
        interval_tail: The weight of the near cases that an interval leaves out at each end.
        interval_coverage: The share of the measured regrets that their intervals held.

    Example:
        >>> from tuner import Selector
        >>> assessment = Selector.load().assessment
        >>> assessment.regret_error < assessment.overall_means_error
        True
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
    regret_error: float | None = None
    overall_means_error: float | None = None
    interval_tail: float | None = None
    interval_coverage: float | None = None

    @property
    def is_model_used(self) -> bool:
        """Whether the selector asks its model, or else always answers the single best solver.

        The neighbours leave that method only with support. So it is enough that they predict
        better than the means, and are not shown to choose worse.
        """
        if self.beats_best_single:
            return True
        if self.family != NEIGHBOURS or self.instances < _LEAST_INSTANCES:
            return False
        if self.regret_error is None or self.overall_means_error is None:
            return False

        is_behind = self.gap_closed_interval is not None and self.gap_closed_interval[1] < 0
        return self.regret_error < _MAX_ERROR_SHARE * self.overall_means_error and not is_behind

    def __repr__(self) -> str:
        return short_repr(self, ["family", "best_single", "beats_best_single", "gap_closed"])
