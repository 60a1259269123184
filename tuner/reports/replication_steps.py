"""What each step from the paper's method to ours gains: in words, in all, and by class."""

import pandas as pd

from tuner.execution.rows import Row
from tuner.nrp.experiments.cells import at_ratio, shortfalls
from tuner.nrp.experiments.pair_tests import PairTest, pair_tests
from tuner.nrp.experiments.steps import Step
from tuner.nrp.paper import RATIOS
from tuner.nrp.ties import TIE
from tuner.reports.document import Grid
from tuner.reports.replication_cells import Line, count_cell, p_cell, share_cell
from tuner.statistics import ALPHA, pairs_needed, relative_gains
from tuner.wording import ABSENT, percent

_NEAR = 0.01  # of the best
_PAPERS_PARAMETERS = ("n_a", "age_max", "component")
_GAIN_METHOD = "A gain is the difference as a share of the larger value."


def step_sentences(cells: pd.DataFrame, steps: list[Step]) -> list[str]:
    tests_by_ratio = [_step_tests(cells, ratio, steps) for ratio in RATIOS]

    sentences = []
    for step, *tests in zip(steps, *tests_by_ratio, strict=True):
        outcomes = [
            f"{_outcome(test, len(steps))} at ratio {ratio}"
            for test, ratio in zip(tests, RATIOS, strict=True)
        ]
        subject = f"{step.name[0].upper()}{step.name[1:]} ({step.after} against {step.before})"
        sentences.append(f"{subject} {', and '.join(outcomes)}.")

    return sentences


def step_grid(cells: pd.DataFrame, steps: list[Step]) -> Grid:
    lines: list[Line] = []
    for ratio in RATIOS:
        for step, test in zip(steps, _step_tests(cells, ratio, steps), strict=True):
            pair = f"{step.after} vs {step.before}"
            counts = map(count_cell, (test.cells, test.wins, test.losses))
            gain = share_cell(test.median_gain, signed=True)
            lines.append([step.name, pair, str(ratio), *counts, gain, p_cell(test.p_adjusted)])

    header = ["step", "pair", "ratio", "cells", "won", "lost", "median gain", "adjusted p"]
    caption = (
        f"Each step by itself. {_GAIN_METHOD} The tests are Wilcoxon's, exact and two-sided, "
        "with Holm's correction across the steps at one ratio."
    )
    return Grid("steps", header, lines, caption)


def shortfall_grid(cells: pd.DataFrame) -> Grid:
    lines: list[Line] = []
    for label, column in shortfalls(cells).items():
        shares = column.dropna()
        if shares.empty:
            continue

        tied = int((shares <= TIE).sum())
        near = int((shares <= _NEAR).sum())
        counts = map(count_cell, (len(shares), tied, near))
        lines.append([str(label), *counts, share_cell(shares.mean()), share_cell(shares.max())])

    within = [f"within {percent(share)}" for share in (TIE, _NEAR)]
    header = ["method", "cells", *within, "mean shortfall", "worst shortfall"]
    return Grid("shortfalls", header, lines, "How near each method comes to the best in its cell.")


def class_grid(cells: pd.DataFrame, steps: list[Step], rows: list[Row]) -> Grid:
    mean_shortfalls = shortfalls(cells).groupby([cells.group, cells.ratio]).mean()

    lines: list[Line] = []
    for (group, ratio), own_cells in cells.groupby(["group", "ratio"]):
        name = f"{group}-{ratio}"
        tuned_runs = [row for row in rows if (row.cls, row.label) == (name, "tuned")]

        values = [_values_of(parameter, tuned_runs) for parameter in _PAPERS_PARAMETERS]
        gains = [share_cell(_mean_gain(own_cells, step), signed=True) for step in steps]
        lines.append([name, *values, *gains, _leaders(mean_shortfalls.loc[group, ratio])])

    header = ["class", *_PAPERS_PARAMETERS, *(step.name for step in steps), "best"]
    caption = (
        "For each class: the parameters of tuned, each step's mean gain, and the methods whose "
        f"mean shortfall is within {percent(TIE)} of the least. {_GAIN_METHOD}"
    )
    return Grid("steps-by-class", header, lines, caption)


def _step_tests(cells: pd.DataFrame, ratio: float, steps: list[Step]) -> list[PairTest]:
    return pair_tests(at_ratio(cells, ratio), [(step.after, step.before) for step in steps])


def _outcome(test: PairTest, test_count: int) -> str:
    if test.p_adjusted < ALPHA:
        verb = "wins" if test.effect > 0 else "loses"
        gain = percent(test.median_gain, signed=True)
        return f"{verb} ({test.wins}\N{EN DASH}{test.losses}, median {gain})"

    if test.cells < pairs_needed(test_count):
        return "has too few cells for a test"

    return "shows no significant difference"


def _mean_gain(cells: pd.DataFrame, step: Step) -> float:
    """NaN where no cell has both sides."""
    means = cells[[step.after, step.before]].dropna()
    return float(pd.Series(relative_gains(means[step.after], means[step.before])).mean())


def _values_of(parameter: str, runs: list[Row]) -> str:
    values = dict.fromkeys(str(run.params[parameter]) for run in runs if parameter in run.params)
    return ", ".join(values) or ABSENT


def _leaders(mean_shortfalls: pd.Series) -> str:
    is_leader = mean_shortfalls <= mean_shortfalls.min() + TIE
    return ", ".join(mean_shortfalls.index[is_leader]) or ABSENT
