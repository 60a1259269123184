"""A selector's answer."""

from dataclasses import dataclass, field

from tuner.selection.ranking import Ranking
from tuner.space.values import Params
from tuner.wording import short_repr


@dataclass(frozen=True)
class Choice:
    """A selector's answer to one query.

    Attributes:
        method: The method to use. `solve` takes it, if the selector is of our own runs.
        params: Its parameters; empty for a selector from another table.
        label: Its name in the selector, which tells one method's settings apart. `solve` takes
            that too, for the method with these parameters.
        ranking: For each label, the chosen one first, a dict of the label as `method`, its expected
            `regret`, an 80 % `interval` for one run's regret, and the `limit_share` that it is
            expected to spend, or None. A regret is a share of the best value for our own runs, and
            a difference in score for another table.
        is_fallback: Whether this is the single best solver, because no model earned its place. The
            regrets are then means over all that was measured.
        warnings: A sentence for each feature that lies outside what was measured, and on `within`.
        among_paper: The choice among the paper's three methods; None if they were not measured.
        time: The limit to give, in seconds or units of work, in answer to `within`; else None.

    Example:
        >>> import tuner
        >>> choice = tuner.select(n=20000, m=15000, k=4000, ratio=0.3)
        >>> choice
        Choice(method='guided', label='guided', is_fallback=False)
        >>> choice.ranking[-1]["method"], choice.among_paper
        ('exact', 'cmsa_s')
    """

    method: str
    params: Params
    label: str
    ranking: Ranking
    is_fallback: bool
    warnings: list[str] = field(default_factory=list)
    among_paper: str | None = None
    time: float | None = None

    def __repr__(self) -> str:
        return short_repr(self, ["method", "label", "is_fallback"])
