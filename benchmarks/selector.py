"""The manual's figures for the shipped selector, from the rows in studies/results."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import print_markdown
from benchmarks.shipping import STUDIES
from tuner import Selector, train
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.selection.tables import nrp_evidence
from tuner.selection.assessment import Assessment
from tuner.selection.evidence import Evidence
from tuner.selection.validation import assess_choices
from tuner.wording import ABSENT, percent

_SIZE_BANDS = (300, 1000, 3000, 10_000, 30_000)
_FIGURES = ["best single", "its regret", "the chooser's", "gap closed (95 % interval)"]


def print_cross_validation() -> None:
    path, rows = STUDIES / "selector/runs.csv", []
    sizes = pd.read_csv(path).groupby("instance").feature_n.first()
    with tempfile.TemporaryDirectory() as scratch:
        by_size = Path(scratch) / "folds.csv"
        pd.DataFrame({"fold": np.digitize(sizes, _SIZE_BANDS)}, sizes.index).to_csv(by_size)
        for held_out, folds in (("a random tenth", None), ("a band of sizes", by_size)):
            whole, papers = train(path, folds=folds).assessments
            rows += [
                ["all six", held_out, *_figures(whole)],
                ["the paper's three", held_out, *_figures(papers)],
            ]
    print_markdown(["methods", "held out", *_FIGURES], sorted(rows))


def print_unseen() -> None:
    """Among the paper's three methods, on cases that neither training nor the choice of models saw."""
    fresh, replication = _papers_runs("selector-fresh"), nrp_evidence(_papers_runs("replication"))
    repeat = fresh.groupby("instance").seed.rank(method="dense")
    both, one, other = map(nrp_evidence, (fresh, fresh[repeat == 1], fresh[repeat == 2]))
    trials = [
        ("fresh, mean of two seeds", "the selector", both, _shipped_ranks(both)),
        ("fresh, one seed", "the selector", one, _shipped_ranks(one)),
        ("fresh, one seed", "the other seed's winner", one, other.losses),
        ("the replication's", "the selector", replication, _shipped_ranks(replication)),
    ]
    rows = [
        [
            cases,
            len(evidence.scores),
            chooser,
            *_figures(assess_choices(evidence, preferences, seed=1)),
        ]
        for cases, chooser, evidence, preferences in trials
    ]
    print_markdown(["cases", "count", "chooser", *_FIGURES], rows)


def _papers_runs(study: str) -> pd.DataFrame:
    runs = pd.read_csv(STUDIES / study / "runs.csv")
    return runs[runs.label.isin(PAPER_METHODS)].drop(columns="ratio").rename(columns=_feature_name)


def _feature_name(column: str) -> str:
    return column.removeprefix("feature_")


def _shipped_ranks(evidence: Evidence) -> np.ndarray:
    selector, ranks = Selector.load(), []
    for features in evidence.features.tolist():
        choice = selector.choose(
            dict(zip(evidence.feature_names, features, strict=True)), PAPER_METHODS
        )
        order = [row["method"] for row in choice.ranking]
        ranks.append([order.index(method) for method in evidence.methods])
    return np.array(ranks, dtype=float)


def _figures(one: Assessment) -> list[str]:
    interval = " to ".join(map(percent, one.gap_closed_interval or ()))
    closed = ABSENT if one.gap_closed is None else f"{percent(one.gap_closed)} ({interval})"
    return [
        f"`{one.best_single}`",
        percent(one.best_single_regret),
        percent(one.selector_regret),
        closed,
    ]


if __name__ == "__main__":
    print_cross_validation()
    print_unseen()
