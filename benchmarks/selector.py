"""The manual's figures for the shipped selector, from the rows in studies/results."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import print_markdown
from benchmarks.shipping import STUDIES
from tuner import Choice, Selector, train
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.selection.runs import nrp_scenario
from tuner.nrp.selection.selector import choose_all
from tuner.selection.assessment import Assessment
from tuner.selection.scenario import Floats, Scenario
from tuner.selection.validation import assess_choices
from tuner.wording import ABSENT, percent

_TRAINING_RUNS = STUDIES / "selector/runs.csv"
_SIZE_BANDS = (300, 1000, 3000, 10_000, 30_000)  # the values of n at which they part
_FIGURES = ["best single", "its regret", "the chooser's", "gap closed (95 % interval)"]


def print_cross_validation() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        by_size = Path(scratch) / "folds.csv"
        _write_folds_by_size(by_size)

        selectors = {
            "a random tenth": train(_TRAINING_RUNS),
            "a band of sizes": train(_TRAINING_RUNS, folds=by_size),
        }

    rows = []
    for held_out, selector in selectors.items():
        among_all, among_papers = selector.assessments
        rows.append(["all six", held_out, *_figures(among_all)])
        rows.append(["the paper's three", held_out, *_figures(among_papers)])

    print_markdown(["methods", "held out", *_FIGURES], sorted(rows))


def print_unseen() -> None:
    """Among the paper's three, on cases that neither training nor the choice of models saw."""
    fresh = _papers_runs("selector-fresh")
    repeat = fresh.groupby("instance")["seed"].rank(method="dense")

    both_seeds = nrp_scenario(fresh)
    first_seed = nrp_scenario(fresh[repeat == 1])
    second_seed = nrp_scenario(fresh[repeat == 2])
    replication = nrp_scenario(_papers_runs("replication"))

    rows = [
        _selector_row("fresh, mean of two seeds", both_seeds),
        _selector_row("fresh, one seed", first_seed),
        _row("fresh, one seed", first_seed, "the other seed's winner", second_seed.losses),
        _selector_row("the replication's", replication),
    ]
    print_markdown(["cases", "count", "chooser", *_FIGURES], rows)


def print_accuracy() -> None:
    """Of the predicted regrets and their intervals."""
    among_all, among_papers = Selector.load().assessments

    rows = [
        _assessed_accuracy("all six, cross-validated", among_all),
        _assessed_accuracy("the paper's three, cross-validated", among_papers),
        _unseen_accuracy("the paper's three, fresh", _papers_runs("selector-fresh")),
        _unseen_accuracy("the paper's three, the replication's", _papers_runs("replication")),
    ]
    print_markdown(["cases", "mean error", "that of the overall means", "intervals held"], rows)


def _assessed_accuracy(cases: str, assessment: Assessment) -> list[str]:
    errors = (assessment.regret_error, assessment.overall_means_error)
    return [cases, *map(percent, errors), percent(assessment.interval_coverage)]


def _unseen_accuracy(cases: str, runs: pd.DataFrame) -> list[str]:
    """On each case's first seed, since an interval is for one run."""
    repeat = runs.groupby(["instance", "ratio"])["seed"].rank(method="dense")
    scenario = nrp_scenario(runs[repeat == 1])
    measured = scenario.regrets

    entries = [
        sorted(choice.ranking, key=lambda entry: scenario.methods.index(entry["method"]))
        for choice in _shipped_choices(scenario)
    ]
    predicted = np.array([[entry["regret"] for entry in row] for row in entries])
    ends = np.array([[entry["interval"] for entry in row] for row in entries])
    overall_means = nrp_scenario(_papers_runs("selector")).regrets.mean(axis=0)

    holds = (ends[..., 0] <= measured) & (measured <= ends[..., 1])
    errors = [np.abs(figures - measured).mean() for figures in (predicted, overall_means)]
    return [cases, *map(percent, errors), percent(holds.mean())]


def _write_folds_by_size(path: Path) -> None:
    sizes = pd.read_csv(_TRAINING_RUNS).groupby("instance")["feature_n"].first()
    bands = np.digitize(sizes, _SIZE_BANDS)

    pd.DataFrame({"fold": bands}, index=sizes.index).to_csv(path)


def _papers_runs(study: str) -> pd.DataFrame:
    """With the columns that `nrp_scenario` takes."""
    runs = pd.read_csv(STUDIES / study / "runs.csv")
    runs = runs[runs["label"].isin(PAPER_METHODS)]

    runs = runs.drop(columns="ratio")  # feature_ratio takes its name
    return runs.rename(columns=lambda column: column.removeprefix("feature_"))


def _selector_row(cases: str, scenario: Scenario) -> list[object]:
    return _row(cases, scenario, "the selector", _shipped_ranks(scenario))


def _row(cases: str, scenario: Scenario, chooser: str, preferences: Floats) -> list[object]:
    assessment = assess_choices(scenario, preferences, seed=1)
    return [cases, assessment.cases, chooser, *_figures(assessment)]


def _shipped_choices(scenario: Scenario) -> list[Choice]:
    names = scenario.feature_names
    queries = [dict(zip(names, values, strict=True)) for values in scenario.features.tolist()]
    return choose_all(Selector.load(), queries, among=PAPER_METHODS)


def _shipped_ranks(scenario: Scenario) -> Floats:
    """Each method's place in the shipped selector's ranking, for each case."""
    ranks = []
    for choice in _shipped_choices(scenario):
        order = [entry["method"] for entry in choice.ranking]
        ranks.append([order.index(method) for method in scenario.methods])

    return np.array(ranks, dtype=float)


def _figures(assessment: Assessment) -> list[str]:
    gap_closed = ABSENT
    if assessment.gap_closed is not None:
        interval = " to ".join(map(percent, assessment.gap_closed_interval or ()))
        gap_closed = f"{percent(assessment.gap_closed)} ({interval})"

    return [
        f"`{assessment.best_single}`",
        percent(assessment.best_single_regret),
        percent(assessment.selector_regret),
        gap_closed,
    ]


if __name__ == "__main__":
    print_cross_validation()
    print_unseen()
    print_accuracy()
