"""The manual's tables of the comparison."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd
from scipy import stats

from benchmarks.configurators.entrants import (
    IRACE,
    NAMES,
    OTHER_SAMPLERS,
    OURS,
    PEERS,
    TUNE,
    TUNE_WITH_HALF,
)
from benchmarks.configurators.targets import TARGETS
from benchmarks.harness import print_markdown
from tuner.wording import ABSENT

_MEANS_CAPTION = (
    "The share of the default's shortfall that the winner leaves, in %, with 95 % intervals; "
    "lower is better."
)
_LEADS_CAPTION = "Leads in points, paired by training instances; above 0 is ahead."
_COUNTS_CAPTION = "The studies in which a lead's whole 95 % interval is above 0, and below it."


class _Study(NamedTuple):
    title: str
    max_runs: int
    shortfalls: pd.DataFrame  # by repeat and configurator


def print_tables(rows: pd.DataFrame) -> None:
    studies = list(_studies(rows))

    print(f"{_MEANS_CAPTION}\n")
    _print_means(studies, OURS + PEERS)

    print(f"{_LEADS_CAPTION}\n")
    leads = ["over irace", "with half the runs", "best other peer", "over it"]
    print_markdown(["target", "runs", *leads], map(_lead_row, studies))

    print(f"{_COUNTS_CAPTION}\n")
    pairs = [*((TUNE, peer) for peer in PEERS), (TUNE_WITH_HALF, IRACE)]
    pairs += [(TUNE, sampled) for sampled in OTHER_SAMPLERS]
    counts = [_count_row(studies, ours, peer) for ours, peer in pairs]
    print_markdown(["first", "second", "studies", "ahead", "behind"], counts)

    print("The race with each sampler, likewise.\n")
    sampled = [study for study in studies if study.shortfalls[list(OTHER_SAMPLERS)].count().any()]
    _print_means(sampled, [TUNE, *OTHER_SAMPLERS])


def _studies(rows: pd.DataFrame) -> Iterator[_Study]:
    for target in TARGETS:
        title = f"{target.name} (fresh)" if target.is_fresh else target.name

        for max_runs in target.repeats_by_runs:
            own_rows = rows[(rows.target == target.name) & (rows.max_runs == max_runs)]
            if not own_rows.empty:
                yield _Study(title, max_runs, _shortfalls(own_rows))


def _shortfalls(rows: pd.DataFrame) -> pd.DataFrame:
    """100 is the default's cost, and 0 the best."""
    shortfall = 100 * (rows.cost - rows.best_cost) / (rows.default_cost - rows.best_cost)

    table = rows.assign(shortfall=shortfall).pivot_table("shortfall", "repeat", "configurator")
    return table.reindex(columns=NAMES)


def _print_means(studies: list[_Study], names: list[str]) -> None:
    rows = []
    for study in studies:
        means = [_with_interval(study.shortfalls[name]) for name in names]
        rows.append([study.title, study.max_runs, *means])

    print_markdown(["target", "runs", *names], rows)


def _lead_row(study: _Study) -> list[object]:
    row: list[object] = [study.title, study.max_runs]
    row += [_with_interval(_leads(study, ours, IRACE), "+") for ours in (TUNE, TUNE_WITH_HALF)]

    other_peers = study.shortfalls[PEERS].drop(columns=IRACE).mean().dropna()
    if other_peers.empty:
        return [*row, ABSENT, ABSENT]

    best_peer = other_peers.idxmin()
    return [*row, best_peer, _with_interval(_leads(study, TUNE, best_peer), "+")]


def _count_row(studies: list[_Study], ours: str, peer: str) -> list[object]:
    all_leads = [_leads(study, ours, peer) for study in studies]
    measured = [leads for leads in all_leads if leads.count() > 1]

    ahead = sum(leads.mean() > _half_width(leads) for leads in measured)
    behind = sum(-leads.mean() > _half_width(leads) for leads in measured)
    return [ours, peer, len(measured), ahead, behind]


def _leads(study: _Study, ours: str, peer: str) -> pd.Series:
    return study.shortfalls[peer] - study.shortfalls[ours]


def _with_interval(values: pd.Series, sign: str = "") -> str:
    if values.count() < 2:
        return ABSENT

    return f"{values.mean():{sign}.1f} ± {_half_width(values):.1f}".replace("-", "−")


def _half_width(values: pd.Series) -> float:
    """Of the mean's 95 % interval, by Student's t."""
    return stats.t.ppf(0.975, values.count() - 1) * values.sem()
