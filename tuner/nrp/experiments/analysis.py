"""The paper's tests and findings, worked out from a table of mean values: ours, or its own."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from tuner.execution.rows import Row
from tuner.nrp.paper import LABELS, PAPER_METHODS, published
from tuner.selection.evidence import TIE
from tuner.statistics import (
    ALPHA,
    approximate_wilcoxon,
    exact_wilcoxon,
    holm,
    pairs_needed,
    rank_biserial,
    relative_gains,
)
from tuner.wording import p_value, percent

PAPER_PAIRS = [("cmsa_r", "exact"), ("cmsa_s", "exact"), ("cmsa_s", "cmsa_r")]
OUR_PAIRS = [
    *((ours, theirs) for ours in ("tuned", "auto") for theirs in PAPER_METHODS),
    ("auto", "tuned"),
]
_TOO_FEW = "too few cells"


@dataclass(frozen=True)
class PairTest:
    first: str
    second: str
    cells: int
    wins: int
    losses: int
    p_two_sided: float  # as the paper ran it: on plain differences, by the normal approximation
    p_greater: float  # the same, one-sided
    p_exact: float  # two-sided, on relative differences
    p_adjusted: float  # Holm's, across the pairs tested together
    effect: float
    median_gain: float


@dataclass(frozen=True)
class Verdict:
    finding: str
    outcome: str
    evidence: str


def cell_table(rows: Iterable[Row]) -> pd.DataFrame:
    """A row for each instance and ratio: each method's mean, the best bound, and whether a backend was killed."""
    columns = ["instance", "ratio", "label", "score", "bound", "killed", "n", "group"]
    runs = pd.DataFrame(
        [
            (
                r.instance,
                r.ratio,
                r.label,
                r.score,
                r.bound,
                r.stop in ("killed", "crashed") and r.label in PAPER_METHODS,
                r.features["n"],
                r.cls.rpartition("-")[0],
            )
            for r in rows
        ],
        columns=columns,
    ).astype({"score": float, "bound": float})
    means = runs.pivot_table("score", ["instance", "ratio"], "label").reindex(columns=LABELS)
    about = runs.groupby(["instance", "ratio"]).agg(
        {"bound": "min", "killed": "any", "n": "first", "group": "first"}
    )
    return about.join(means).reset_index().sort_values(["ratio", "group", "n", "instance"])


def published_table() -> pd.DataFrame:
    """The paper's means in the same form, with a missing result as 0."""
    cells = [
        {"instance": name, "ratio": ratio} | entry.means
        for (name, ratio), entry in published().items()
    ]
    return pd.DataFrame(cells).fillna(0.0)


def pair_tests(cells: pd.DataFrame, pairs: list[tuple[str, str]]) -> list[PairTest]:
    """For the cells of one ratio, since an instance must count once."""
    columns = [cells[list(pair)].dropna().to_numpy(dtype=float).T for pair in pairs]
    gains = [relative_gains(first, second) for first, second in columns]
    exact = [exact_wilcoxon(each) for each in gains]
    return [
        PairTest(
            *pair,
            cells=len(gain),
            wins=int((gain > 0).sum()),
            losses=int((gain < 0).sum()),
            p_two_sided=approximate_wilcoxon(first - second),
            p_greater=approximate_wilcoxon(first - second, "greater"),
            p_exact=p,
            p_adjusted=adjusted,
            effect=rank_biserial(gain),
            median_gain=float(np.median(gain)) if len(gain) else np.nan,
        )
        for pair, (first, second), gain, p, adjusted in zip(
            pairs, columns, gains, exact, holm(exact), strict=True
        )
    ]


def verdicts(cells: pd.DataFrame, ratio: float) -> list[Verdict]:
    cells = cells[cells.ratio == ratio].dropna(subset=list(PAPER_METHODS))
    r_exact, s_exact, s_r = pair_tests(cells, PAPER_PAIRS)
    found = [_beats(s_exact), _beats(s_r), _no_difference(r_exact)]
    return [
        *found,
        *([_tie(cells[cells.group.isin(["c", "d"])])] if ratio == 0.7 else []),
        _growth(cells),
    ]


def _evidence(test: PairTest) -> str:
    return f"{test.first} wins {test.wins}, loses {test.losses} of {test.cells}; adjusted p = {p_value(test.p_adjusted)}"


def _is_testable(test: PairTest) -> bool:
    return test.p_adjusted < ALPHA or test.cells >= pairs_needed(len(PAPER_PAIRS))


def _beats(test: PairTest) -> Verdict:
    outcome = (
        "not shown" if test.p_adjusted >= ALPHA else "holds" if test.effect > 0 else "reversed"
    )
    return Verdict(
        f"{test.first} beats {test.second}",
        outcome if _is_testable(test) else _TOO_FEW,
        _evidence(test),
    )


def _no_difference(test: PairTest) -> Verdict:
    outcome = "no difference found" if test.p_adjusted >= ALPHA else "does not hold"
    return Verdict(
        f"{test.first} and {test.second} do not differ",
        outcome if _is_testable(test) else _TOO_FEW,
        _evidence(test),
    )


def _tie(cells: pd.DataFrame) -> Verdict:
    values = cells[list(PAPER_METHODS)]
    ties = int((relative_gains(values.max(axis=1), values.min(axis=1)) <= TIE).sum())
    outcome = _TOO_FEW if cells.empty else "holds" if ties == len(cells) else "does not hold"
    return Verdict(
        "all three tie on groups c and d",
        outcome,
        f"within {percent(TIE)} in {ties} of {len(cells)}",
    )


def _growth(cells: pd.DataFrame) -> Verdict:
    finding, lead = (
        "the lead of cmsa_s over exact grows with n",
        relative_gains(cells.cmsa_s, cells.exact),
    )
    if len(cells) < 6 or cells.n.nunique() < 2:
        return Verdict(finding, _TOO_FEW, f"{len(cells)} cells of {cells.n.nunique()} sizes")
    if len(set(lead)) < 2:
        return Verdict(finding, "not shown", f"the lead is {percent(lead[0])} in all {len(cells)}")
    # By permutation, because there are few cells and their sizes tie.
    ranks = stats.rankdata(cells.n), stats.rankdata(lead)
    test = stats.pearsonr(*ranks, method=stats.PermutationMethod(rng=np.random.default_rng(1)))
    outcome = "not shown" if test.pvalue >= ALPHA else "holds" if test.statistic > 0 else "reversed"
    return Verdict(
        finding,
        outcome,
        f"Spearman's rho = {test.statistic:.2f} over {len(cells)}, p = {p_value(test.pvalue)}",
    )
