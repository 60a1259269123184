"""A run's value at shares of its limit, from which the selector learns how long a method needs."""

from collections.abc import Sequence

_DIVISORS = (64, 32, 16, 8, 4, 2)

EARLY_SHARES = tuple(1 / divisor for divisor in _DIVISORS)
EARLY_COLUMNS = tuple(f"score_at_1/{divisor}" for divisor in _DIVISORS)


def early_scores(trace: Sequence[Sequence[float]], limit: float) -> dict[str, float]:
    """By column, from pairs of spending and value. Before the first, the release is empty."""
    scores = {}
    for column, share in zip(EARLY_COLUMNS, EARLY_SHARES, strict=True):
        reached = [value for spent, value in trace if spent <= share * limit]
        scores[column] = max(reached, default=0)

    return scores
