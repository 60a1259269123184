"""Tables of mean values, ours and the paper's. A cell is one instance at one ratio."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from tuner.execution.jobs import CRASHED, KILLED
from tuner.execution.rows import Row
from tuner.nrp.paper import LABELS, PAPER_METHODS, published

_CELL = ["instance", "ratio"]


class _Run(NamedTuple):
    instance: str
    ratio: float | None
    label: str
    score: float | None
    bound: float | None
    killed: bool
    n: float
    group: str


def cell_table(rows: Iterable[Row]) -> pd.DataFrame:
    """A row for each cell, with these columns beside `instance` and `ratio`.

    - One for each of `LABELS`: the method's mean value, or NaN where it has none.
    - `bound`: the best that any run proved.
    - `killed`: whether a run of one of the paper's methods was killed or crashed.
    - `n` and `group`: the instance's number of requirements, and its group.
    """
    runs = pd.DataFrame(map(_run_of, rows), columns=_Run._fields)
    runs = runs.astype({"score": float, "bound": float})

    means = runs.pivot_table(values="score", index=_CELL, columns="label")
    facts = runs.groupby(_CELL).agg(
        {"bound": "min", "killed": "any", "n": "first", "group": "first"}
    )

    cells = facts.join(means.reindex(columns=LABELS)).reset_index()
    return cells.sort_values(["ratio", "group", "n", "instance"])


def published_table() -> pd.DataFrame:
    """The paper's means, a row for each cell, with a missing result as 0."""
    cells = []
    for (name, ratio), entry in published().items():
        cells.append({"instance": name, "ratio": ratio, **entry.means})

    return pd.DataFrame(cells).fillna(0.0)


def shown_labels(cells: pd.DataFrame) -> list[str]:
    """flow has a place only where it was run, since a counted replication never has it."""
    return [label for label in LABELS if label != "flow" or cells.flow.notna().any()]


def shortfalls(cells: pd.DataFrame) -> pd.DataFrame:
    """Each method's, as a share of the best mean in its cell; NaN where that is 0."""
    means = cells[shown_labels(cells)]
    best = means.max(axis=1)
    return 1 - means.div(best.where(best > 0), axis=0)


def at_ratio(cells: pd.DataFrame, ratio: float) -> pd.DataFrame:
    return cells[cells.ratio == ratio]


def _run_of(row: Row) -> _Run:
    group, _, _ratio = row.cls.rpartition("-")

    return _Run(
        instance=row.instance,
        ratio=row.ratio,
        label=row.label,
        score=row.score,
        bound=row.bound,
        killed=row.stop in (KILLED, CRASHED) and row.label in PAPER_METHODS,
        n=row.features["n"],
        group=group,
    )
