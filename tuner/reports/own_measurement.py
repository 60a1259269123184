"""The report of a measurement of users' own solvers."""

import numpy as np
import pandas as pd

from tuner.execution.store import Store
from tuner.reports.document import Cell, Grid, Paragraph, Part
from tuner.study.direction import Direction
from tuner.wording import number

_CAPTION = (
    "Regret is the distance from the best mean score on an instance. "
    "A failed run counts with the worst score of all the runs, as it does in train."
)


def own_measurement_parts(store: Store) -> list[Part]:
    direction = Direction(store.definition["direction"])
    labels = list(store.definition["method"])

    runs = pd.DataFrame(map(vars, store.ordered_rows()), columns=["instance", "label", "score"])
    runs["oriented"] = direction.sign * runs.score.astype(float)
    runs["oriented"] = runs.oriented.fillna(runs.oriented.min())

    means = runs.pivot_table("oriented", "instance", "label").reindex(columns=labels).dropna()
    opening = Paragraph(
        f"{len(runs)} of {store.note('planned', 0)} runs are stored; "
        f"{len(means)} instances have every method. The score is to {direction.value}."
    )
    if means.empty:
        return [opening]

    regrets = means.rsub(means.max(axis=1), axis=0)
    failures = runs.score.isna().groupby(runs.label).sum()
    order = regrets.mean().sort_values(kind="stable").index

    answer = (
        f"{order[0]} has the least mean regret, "
        f"and is best or tied on {(regrets[order[0]] == 0).sum()} of the {len(means)} instances."
    )
    header = ["method", "best or tied", "mean score", "mean regret", "worst regret", "failed runs"]
    rows = [
        _method_row(label, direction.sign * means[label], regrets[label], failures[label])
        for label in order
    ]
    return [opening, Paragraph(answer, "answer"), Grid("wins-all", header, rows, _CAPTION)]


def _method_row(
    label: str, scores: pd.Series, regrets: pd.Series, failures: int
) -> list[Cell | str]:
    figures = [np.sum(regrets == 0), scores.mean(), regrets.mean(), regrets.max(), failures]
    return [label, *(Cell(number(float(figure)), float(figure)) for figure in figures)]
