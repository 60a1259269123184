"""The manual's two tables of the comparison."""

import pandas as pd
from scipy import stats

from benchmarks.configurators.entrants import NAMES, OURS, PEERS
from benchmarks.configurators.targets import TARGETS, Target
from benchmarks.harness import print_markdown
from tuner.wording import ABSENT

_MEANS_CAPTION = (
    "The share of the default's shortfall that the winner leaves, in %, with 95 % intervals; "
    "lower is better."
)
_LEADS_CAPTION = (
    "The lead over the best peer, in points, paired by training instances; above 0 is ahead."
)


def print_tables(rows: pd.DataFrame) -> None:
    mean_rows = []
    lead_rows = []
    for target in TARGETS:
        own_rows = rows[rows.target == target.name]
        if not own_rows.empty:
            shortfalls = _shortfalls(own_rows)
            mean_rows.append(_mean_row(target, shortfalls))
            lead_rows.append(_lead_row(target, shortfalls))

    print(f"{_MEANS_CAPTION}\n")
    print_markdown(["target", "runs", "repeats", *NAMES], mean_rows)

    print(f"{_LEADS_CAPTION}\n")
    print_markdown(["target", "best peer", *OURS], lead_rows)


def _shortfalls(rows: pd.DataFrame) -> pd.DataFrame:
    """One target's, by repeat and configurator: 100 is the default's cost, and 0 the best."""
    scale = rows.iloc[0]  # the default's cost and the best are the same in every row
    shortfall = 100 * (rows.cost - scale.best_cost) / (scale.default_cost - scale.best_cost)

    table = rows.assign(shortfall=shortfall).pivot_table("shortfall", "repeat", "configurator")
    return table.reindex(columns=NAMES)


def _mean_row(target: Target, shortfalls: pd.DataFrame) -> list[object]:
    repeats = shortfalls.count().min()
    means = [_with_interval(shortfalls[name]) for name in NAMES]
    return [_title(target), target.max_runs, repeats, *means]


def _lead_row(target: Target, shortfalls: pd.DataFrame) -> list[object]:
    best_peer = shortfalls[PEERS].mean().idxmin()
    leads = [_with_interval(shortfalls[best_peer] - shortfalls[name], sign="+") for name in OURS]
    return [_title(target), best_peer, *leads]


def _title(target: Target) -> str:
    return f"{target.name} (fresh)" if target.is_fresh else target.name


def _with_interval(values: pd.Series, sign: str = "") -> str:
    """The mean, and the half-width of its 95 % interval by Student's t."""
    if values.count() < 2:
        return ABSENT

    half_width = stats.t.ppf(0.975, values.count() - 1) * values.sem()
    return f"{values.mean():{sign}.1f} ± {half_width:.1f}".replace("-", "−")
