"""A replication's pictures: value over time, and shortfall by size and group."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tuner.execution.rows import Row
from tuner.nrp.experiments.cells import at_ratio, shortfalls
from tuner.nrp.paper import LABELS, RATIOS
from tuner.reports.document import Picture
from tuner.reports.figures import COLOURS, as_svg, panels, shared_legend, style

_MOMENTS = 200  # at which each run's trace is read
_FIRST_MOMENT = 0.01
_MARGIN = 1e-3  # after the longest run, so that its last value shows
_BARS_WIDTH = 0.8  # of all those of a group, where groups stand 1 apart


def replication_pictures(rows: list[Row], cells: pd.DataFrame) -> list[Picture]:
    best = cells[list(LABELS)].max(axis=1)
    cells = cells.assign(best=best.where(best > 0))  # nothing is a share of 0

    clock = _by_clock(rows, timed="time", counted="work")
    over_time = Picture(
        "value-over-time",
        as_svg(_over_time_figure(rows, cells)),
        f"Value over {clock}, as a share of the best mean in the cell, averaged over all runs.",
    )
    shortfall = Picture(
        "shortfall",
        as_svg(_shortfall_figure(cells)),
        "Each method's mean shortfall from the best mean in the cell, by size and by group.",
    )
    return [over_time, shortfall]


def _by_clock(rows: list[Row], *, timed: str, counted: str) -> str:
    """The word for the rows' clock, or both."""
    used = {timed if row.work is None else counted for row in rows}
    return " or ".join(word for word in (timed, counted) if word in used)


def _over_time_figure(rows: list[Row], cells: pd.DataFrame) -> Figure:
    unit = _by_clock(rows, timed="seconds", counted="units of work")
    end = max(row.spent for row in rows) + _MARGIN
    start = min(_FIRST_MOMENT, end / 10)
    moments = np.geomspace(start, end, _MOMENTS)

    figure, axes = panels(len(RATIOS), columns=2, width=5.2, height=3.5)
    for panel, ratio in zip(axes, RATIOS, strict=True):
        runs = [row for row in rows if row.ratio == ratio]
        _draw_over_time(panel, runs, at_ratio(cells, ratio), moments)
        panel.set(
            xscale="log",
            xlabel=unit,
            ylabel="share of the best (%)",
            title=f"ratio {ratio}",
            ylim=(-2, 102),
        )

    shared_legend(figure)
    return figure


def _draw_over_time(panel: Axes, runs: list[Row], cells: pd.DataFrame, moments: np.ndarray) -> None:
    """A line for each method, from the runs and cells of one ratio."""
    best_by_instance = cells.set_index("instance").best.dropna().to_dict()

    for index, label in enumerate(LABELS):
        shares = []
        for run in runs:
            if run.label == label and run.instance in best_by_instance:
                shares.append(_values_at(run, moments) / best_by_instance[run.instance])

        if shares:
            mean_percent = 100 * np.mean(shares, axis=0)
            panel.step(moments, mean_percent, where="post", color=COLOURS[index], label=label)


def _values_at(run: Row, moments: np.ndarray) -> np.ndarray:
    """The run's best value by each moment, which is 0 before its first release."""
    spent, values = np.array([[0.0, 0.0], *run.trace]).T
    latest = np.searchsorted(spent, moments, side="right") - 1
    return values[latest]


def _shortfall_figure(cells: pd.DataFrame) -> Figure:
    figure, axes = panels(2 * len(RATIOS), columns=2, width=5.2, height=2.9)
    size_panels = axes[: len(RATIOS)]
    group_panels = axes[len(RATIOS) :]

    percents = 100 * shortfalls(cells)

    for ratio, size_panel, group_panel in zip(RATIOS, size_panels, group_panels, strict=True):
        own_percents = percents[cells.ratio == ratio]
        _draw_by_size(size_panel, own_percents.groupby(cells.n).mean())
        _draw_by_group(group_panel, own_percents.groupby(cells.group).mean())

        for panel in (size_panel, group_panel):
            panel.set(ylabel="shortfall (%)", title=f"ratio {ratio}")

    shared_legend(figure)
    return figure


def _draw_by_size(panel: Axes, means: pd.DataFrame) -> None:
    for label in means.columns:
        look = style(LABELS.index(label))
        panel.plot(means.index, means[label], label=label, markersize=5, **look)

    panel.set_xlabel("requirements")


def _draw_by_group(panel: Axes, means: pd.DataFrame) -> None:
    centres = np.arange(len(means))
    middle = (len(means.columns) - 1) / 2
    width = _BARS_WIDTH / len(means.columns)

    for place, label in enumerate(means.columns):
        offset = width * (place - middle)
        panel.bar(centres + offset, means[label], width, color=COLOURS[LABELS.index(label)])

    panel.set_xticks(centres, means.index)
    panel.set_xlabel("group")
