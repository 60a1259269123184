"""The report of a measurement: which method wins where."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.selection.tables import nrp_evidence
from tuner.reports.document import Cell, Grid, Heading, Paragraph, Part, Picture
from tuner.reports.figures import as_svg, literal, panels, shared_legend, style
from tuner.selection.evidence import NRP_FEATURES, TIE, Evidence
from tuner.wording import percent

_SAME_SPEED = 0.05  # of the time limit
_RULE = (
    "Values within 0.01 % tie. The quicker method wins a tie, if it is quicker by 5 % of the limit."
)
_COUNTED_RULE = (
    "Values within 0.01 % tie. The method that spends less work wins a tie, if by 5 % of the limit."
)
_LOGARITHMIC = ("requirements", "customers / requirements", "limit")
_MAPS = (
    ("requirements", "customers / requirements"),
    ("customers / requirements", "budget ratio"),
    ("requirements", "prerequisite pairs / requirements"),
    ("requirements", "budget ratio"),
    ("prerequisite pairs / requirements", "budget ratio"),
    ("requirements", "limit"),
)


def measurement_parts(store: Store) -> list[Part]:
    labels = list(store.definition["method"])
    rows = store.ordered_rows()
    is_counted = any(row.work is not None for row in rows)
    rule = _COUNTED_RULE if is_counted else _RULE
    limit_title = "work limit (units)" if is_counted else "time limit (s)"

    evidence = _evidence_of(rows)
    complete = (~np.isnan(evidence.scores)).sum(axis=1) == len(labels)
    stored = f"{len(store.rows)} of {store.note('planned', 0)} runs are stored; {complete.sum()} cases have every method."
    parts: list[Part] = [Paragraph(f"{stored} {rule}")]
    if complete.any():
        evidence = evidence.cases(complete)
        parts += [Heading("All methods"), *_comparison("all", evidence, labels, limit_title)]
        if set(PAPER_METHODS) < set(labels):
            parts += [
                Heading("The paper's three methods"),
                *_comparison("paper", evidence.among(PAPER_METHODS), labels, limit_title),
            ]
    return parts


def _evidence_of(rows: list[Row]) -> Evidence:
    columns = ["instance", "label", "score", "seconds", *NRP_FEATURES]
    runs = [vars(row) | row.features | {"time": row.limit, "seconds": row.spent} for row in rows]
    return nrp_evidence(pd.DataFrame(runs, columns=columns))


def _comparison(name: str, evidence: Evidence, labels: list[str], limit_title: str) -> list[Part]:
    least = np.sort(
        np.column_stack([evidence.losses, np.full(len(evidence.losses), np.inf)]), axis=1
    )
    is_drawn = least[:, 1] - least[:, 0] < _SAME_SPEED * TIE
    winners = np.where(is_drawn, "", np.array(evidence.methods)[evidence.losses.argmin(axis=1)])
    rows: list[list[Cell | str]] = []
    for index in np.argsort(evidence.losses.mean(axis=0), kind="stable"):
        method, regrets = evidence.methods[index], evidence.regrets[:, index]
        counts = [int((winners == method).sum()), int((regrets == 0).sum())]
        shares = [float(regrets.mean()), float(regrets.max())]
        rows.append(
            [
                method,
                *(Cell(str(count), count) for count in counts),
                *(Cell(percent(share), share) for share in shares),
            ]
        )
    best = evidence.methods[int(evidence.losses.mean(axis=0).argmin())]
    lead = f"{best} has the least mean regret, and wins {(winners == best).sum()} of the {len(winners)} cases."
    lead += f" {is_drawn.sum()} cases are drawn."
    header = ["method", "wins", "best or tied", "mean regret", "worst regret"]
    figure = _maps(evidence, winners, labels, limit_title)
    return [
        Paragraph(lead, "answer"),
        Grid(f"wins-{name}", header, rows, "Regret is the shortfall from a case's best value."),
        Picture(f"map-{name}", as_svg(figure), "Each measured case, marked with its winner."),
    ]


def _maps(evidence: Evidence, winners: np.ndarray, labels: list[str], limit_title: str) -> Figure:
    n, m, k, ratio, time, _ = evidence.features.T
    values = {
        "requirements": n,
        "customers / requirements": m / n.clip(1),
        "prerequisite pairs / requirements": k / n.clip(1),
        "budget ratio": ratio,
        "limit": time,
    }
    figure, axes = panels(len(_MAPS), 2, width=5.2, height=3.3)
    for panel, (across, up) in zip(axes, _MAPS, strict=True):
        panel.scatter(
            values[across][winners == ""],
            values[up][winners == ""],
            s=10,
            color="#bbbbbb",
            label="drawn",
        )
        for index, label in enumerate(labels):
            if (won := winners == label).any():
                panel.scatter(
                    values[across][won],
                    values[up][won],
                    s=18,
                    alpha=0.85,
                    label=f" {literal(label)}",
                    **style(index),
                )
        xscale, yscale = ("log" if side in _LOGARITHMIC else "linear" for side in (across, up))
        ylabel = limit_title if up == "limit" else up
        panel.set(xlabel=across, ylabel=ylabel, xscale=xscale, yscale=yscale)
    shared_legend(figure)
    return figure
