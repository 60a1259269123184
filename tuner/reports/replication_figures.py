"""A replication's pictures: value over time, and shortfall by size and group."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from tuner.execution.rows import Row
from tuner.nrp.paper import LABELS, RATIOS
from tuner.reports.document import Picture
from tuner.reports.figures import COLOURS, as_svg, panels, shared_legend, style


def replication_pictures(rows: list[Row], cells: pd.DataFrame) -> list[Picture]:
    best = cells[list(LABELS)].max(axis=1)
    cells = cells.assign(best=best.where(best > 0))
    clock = "time" if rows[0].work is None else "work"
    over_time = (
        f"Value over {clock}, as a share of the best mean in the cell, averaged over all runs."
    )
    shortfall = "Each method's mean shortfall from the best mean in the cell, by size and by group."
    return [
        Picture("value-over-time", as_svg(_over_time(rows, cells)), over_time),
        Picture("shortfall", as_svg(_shortfall(cells)), shortfall),
    ]


def _over_time(rows: list[Row], cells: pd.DataFrame) -> Figure:
    best = cells.set_index(["instance", "ratio"]).best.dropna().to_dict()
    unit = "seconds" if rows[0].work is None else "units of work"
    end = max(row.spent for row in rows) + 1e-3
    moments = np.geomspace(min(0.01, end / 10), end, 200)
    figure, axes = panels(len(RATIOS), 2, width=5.2, height=3.5)
    for panel, ratio in zip(axes, RATIOS, strict=True):
        for colour, label in zip(COLOURS, LABELS, strict=False):
            runs = [
                row
                for row in rows
                if (row.label, row.ratio) == (label, ratio) and (row.instance, ratio) in best
            ]
            if shares := [_values_at(row, moments) / best[row.instance, ratio] for row in runs]:
                panel.step(
                    moments, 100 * np.mean(shares, axis=0), where="post", color=colour, label=label
                )
        panel.set(
            xscale="log",
            xlabel=unit,
            ylabel="share of the best (%)",
            title=f"ratio {ratio}",
            ylim=(-2, 102),
        )
    shared_legend(figure)
    return figure


def _values_at(row: Row, moments: np.ndarray) -> np.ndarray:
    spent, values = np.array([[0.0, 0.0], *row.trace]).T
    return values[np.searchsorted(spent, moments, side="right") - 1]


def _shortfall(cells: pd.DataFrame) -> Figure:
    figure, axes = panels(2 * len(RATIOS), 2, width=5.2, height=2.9)
    for row, key in enumerate(("n", "group")):
        for panel, ratio in zip(axes[2 * row :], RATIOS, strict=False):
            part = cells[cells.ratio == ratio]
            means = (
                (100 * (1 - part[list(LABELS)].div(part.best, axis=0))).groupby(part[key]).mean()
            )
            for index, label in enumerate(LABELS):
                if key == "n":
                    panel.plot(means.index, means[label], label=label, markersize=5, **style(index))
                else:
                    panel.bar(
                        np.arange(len(means)) + 0.16 * (index - 2),
                        means[label],
                        0.16,
                        color=COLOURS[index],
                    )
                    panel.set_xticks(range(len(means)), means.index)
            panel.set(
                xlabel="requirements" if key == "n" else key,
                ylabel="shortfall (%)",
                title=f"ratio {ratio}",
            )
    shared_legend(figure)
    return figure
