"""The manual's figures for the shipped selector, from the rows in studies/results."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import gmean

from benchmarks.harness import print_markdown
from benchmarks.shipping import STUDIES
from tuner import Choice, Selector, train
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.selection.runs import nrp_scenario
from tuner.nrp.selection.scenario import NrpScenario
from tuner.nrp.selection.selector import choose_all
from tuner.selection.assessment import Assessment
from tuner.selection.scenario import Floats
from tuner.selection.validation import assess_choices
from tuner.wording import ABSENT, percent

OUR_METHODS = ("exact-flow", "guided", "tuned", "tuned-guided")

_TRAINING_RUNS = STUDIES / "selector/runs.csv"
_SIZE_BANDS = (300, 1000, 3000, 10_000, 30_000)  # the values of n at which they part
_LEAST_SPENDING = 0.001  # a run that ends at once has no logarithm
_FIGURES = ["best single", "its regret", "the selector's", "gap closed (95 % interval)"]


def main() -> None:
    measured = scenario_of("selector")
    fresh = scenario_of("selector-fresh")

    unseen = {
        ("all seven", "fresh"): fresh,
        ("our four", "fresh"): fresh.among(OUR_METHODS),
        ("the paper's three", "fresh"): fresh.among(PAPER_METHODS),
        ("the paper's three", "the replication's"): scenario_of("replication", PAPER_METHODS),
    }

    _print_spending()
    _print_choices(unseen)
    _print_accuracy(unseen, measured)
    _print_speed(fresh)
    _print_cross_validation()


def scenario_of(study: str, labels: Sequence[str] | None = None) -> NrpScenario:
    """A counted run's work stands for its seconds."""
    runs = pd.read_csv(STUDIES / study / "runs.csv")
    if labels is not None:
        runs = runs[runs["label"].isin(labels)]

    if "work" in runs:
        runs["time"] = runs["time"].fillna(runs["work"])
        runs["seconds"] = runs["work_spent"].fillna(runs["seconds"])

    runs = runs.drop(columns="ratio")  # feature_ratio takes its name
    return nrp_scenario(runs.rename(columns=lambda column: column.removeprefix("feature_")))


def _print_spending() -> None:
    runs = pd.read_csv(_TRAINING_RUNS).rename(columns={"feature_n": "n"})
    runs["time"] = runs["time"].fillna(runs["work"])

    cases = runs.groupby(["instance", "n", "budget", "time"], as_index=False)[["seconds"]].sum()
    spent = cases.seconds

    is_long = cases.time >= 20
    is_large = cases.n >= 20_000
    kinds = {
        "all": cases.time > 0,
        "a limit of 20 s or more": is_long,
        "n of 20,000 or more": is_large,
        "both": is_long & is_large,
    }

    rows = []
    for name, is_kind in kinds.items():
        seconds = spent[is_kind].sum()
        rows.append([name, is_kind.sum(), f"{seconds / 3600:.1f}", percent(seconds / spent.sum())])

    print_markdown(["cases", "count", "core-hours", "share"], rows)


def _print_choices(unseen: dict[tuple[str, str], NrpScenario]) -> None:
    rows = []
    for names, scenario in unseen.items():
        assessment = assess_choices(scenario, _shipped_ranks(scenario), seed=1)
        rows.append([*names, assessment.cases, *_figures(assessment)])

    print_markdown(["methods", "cases", "count", *_FIGURES], rows)


def _print_accuracy(unseen: dict[tuple[str, str], NrpScenario], training: NrpScenario) -> None:
    """Of the predicted regrets and their intervals."""
    rows = []
    for names, scenario in unseen.items():
        measured = scenario.regrets
        overall_means = training.among(scenario.methods).regrets.mean(axis=0)

        entries = [
            sorted(choice.ranking, key=lambda entry: scenario.methods.index(entry["method"]))
            for choice in _shipped_choices(scenario)
        ]
        predicted = np.array([[entry["regret"] for entry in row] for row in entries])
        ends = np.array([[entry["interval"] for entry in row] for row in entries])

        holds = (ends[..., 0] <= measured) & (measured <= ends[..., 1])
        errors = [np.abs(figures - measured).mean() for figures in (predicted, overall_means)]
        rows.append([*names, *map(percent, errors), percent(holds.mean())])

    header = ["methods", "cases", "mean error", "that of the overall means", "intervals held"]
    print_markdown(header, rows)


def _print_speed(scenario: NrpScenario) -> None:
    """How many times as quick the choice is as `guided`, where both tie with the best."""
    cases = np.arange(len(scenario.instances))
    chosen = _shipped_ranks(scenario).argmin(axis=1)
    guided = scenario.methods.index("guided")

    is_tied = scenario.regrets == 0
    spent = scenario.seconds.clip(_LEAST_SPENDING)
    both_tie = is_tied[cases, chosen] & is_tied[:, guided]

    choosers = {
        "the selector": spent[cases, chosen],
        "an oracle": np.where(is_tied, spent, np.inf).min(axis=1),
    }

    rows = []
    for chooser, own in choosers.items():
        speedups = (spent[:, guided] / own)[both_tie]
        rows.append([chooser, both_tie.sum(), f"{gmean(speedups):.2f}"])

    print_markdown(["chooser", "tied cases", "speed-up over `guided`"], rows)


def _print_cross_validation() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        by_size = Path(scratch) / "folds.csv"
        _write_folds_by_size(by_size)

        selectors = {
            "a random tenth": Selector.load(),
            "a band of sizes": train(_TRAINING_RUNS, folds=by_size),
        }

    rows = []
    for held_out, selector in selectors.items():
        among_all, among_papers = selector.assessments
        rows.append(["all seven", held_out, *_figures(among_all)])
        rows.append(["the paper's three", held_out, *_figures(among_papers)])

    print_markdown(["methods", "held out", *_FIGURES], sorted(rows))


def _write_folds_by_size(path: Path) -> None:
    sizes = pd.read_csv(_TRAINING_RUNS).groupby("instance")["feature_n"].first()
    bands = np.digitize(sizes, _SIZE_BANDS)

    pd.DataFrame({"fold": bands}, index=sizes.index).to_csv(path)


def _shipped_choices(scenario: NrpScenario) -> list[Choice]:
    names = scenario.feature_names
    queries = [dict(zip(names, values, strict=True)) for values in scenario.features.tolist()]
    return choose_all(Selector.load(), queries, among=scenario.methods)


def _shipped_ranks(scenario: NrpScenario) -> Floats:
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
    main()
