"""Maps of a selector's choices, with the measured cases on top."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from tuner.nrp.selection.scenario import NrpScenario
from tuner.reports.figures import literal, panels, style
from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours.model import NeighboursModel
from tuner.selection.scenario import Floats

Winners = NDArray[np.str_]  # each case's label

_GRID_SIZE = 24
_REGION_OPACITY = 0.2
_SEED = 1
_WIDE_SPAN = 2  # the factor between the fewest and most requests that earns them their maps


@dataclass(frozen=True)
class _Axis:
    quantity: str  # one of `NrpScenario.quantities`
    title: str
    scale: str = "linear"


def maps_figure(
    scenario: NrpScenario, winners: Winners, labels: list[str], limit_title: str
) -> Figure:
    """A label's style follows its place in `labels`, so that it is the same in every map."""
    quantities = scenario.quantities(scenario.features)
    model = NeighboursModel(TrainingSet(scenario, _SEED))
    colours = [style(labels.index(method))["color"] for method in scenario.methods]

    planes = _planes(limit_title, quantities["requests"])
    figure, axes = panels(len(planes), 2, width=5.2, height=3.3)

    for panel, (across, up) in zip(axes, planes, strict=True):
        panel.set(xlabel=across.title, ylabel=up.title, xscale=across.scale, yscale=up.scale)
        _mark_cases(panel, quantities[across.quantity], quantities[up.quantity], winners, labels)
        _shade_regions(panel, model, quantities, across, up, colours)

    _add_legend(figure, [label for label in labels if label in scenario.methods], labels)
    return figure


def _planes(limit_title: str, requests: Floats) -> list[tuple[_Axis, _Axis]]:
    """The axes of each map: across, and up."""
    size = _Axis("n", "requirements", "log")
    customers = _Axis("m/n", "customers / requirements", "log")
    prerequisites = _Axis("k/n", "prerequisite pairs / requirements")
    ratio = _Axis("ratio", "budget ratio")
    limit = _Axis("time", limit_title, "log")
    density = _Axis("requests", "requests / customer", "log")

    planes = [
        (size, customers),
        (customers, ratio),
        (size, prerequisites),
        (size, ratio),
        (prerequisites, ratio),
        (size, limit),
    ]

    fewest = requests.min()
    fits_log_scale = fewest > 0
    if fits_log_scale and requests.max() > _WIDE_SPAN * fewest:
        planes += [(size, density), (density, customers)]

    return planes


def _mark_cases(
    panel: Axes, across: Floats, up: Floats, winners: Winners, labels: list[str]
) -> None:
    for index, label in enumerate(labels):
        won = winners == label
        panel.scatter(across[won], up[won], s=11, alpha=0.85, linewidths=0, **style(index))


def _shade_regions(
    panel: Axes,
    model: NeighboursModel,
    quantities: dict[str, Floats],
    across: _Axis,
    up: _Axis,
    colours: list[str],
) -> None:
    """By the choice in each cell of a grid, with every other quantity at its median."""
    x_edges, x_centres = _cells(panel.get_xlim(), across)
    y_edges, y_centres = _cells(panel.get_ylim(), up)
    x, y = np.meshgrid(x_centres, y_centres)

    grid = {name: np.full(x.size, np.median(values)) for name, values in quantities.items()}
    for axis, values in ((across, x), (up, y)):
        measured = quantities[axis.quantity]
        grid[axis.quantity] = values.ravel().clip(measured.min(), measured.max())

    n = grid["n"]
    columns = [n, n * grid["m/n"], n * grid["k/n"], grid["ratio"], grid["time"], grid["requests"]]
    choices = model.preferences(np.column_stack(columns)).argmin(axis=1)

    panel.pcolormesh(
        x_edges,
        y_edges,
        choices.reshape(x.shape),
        cmap=ListedColormap(colours),
        clim=(-0.5, len(colours) - 0.5),
        alpha=_REGION_OPACITY,
        rasterized=True,
        zorder=0,
    )


def _cells(ends: tuple[float, float], axis: _Axis) -> tuple[Floats, Floats]:
    """Their edges and their centres."""
    spaced = np.geomspace if axis.scale == "log" else np.linspace
    points = spaced(*ends, 2 * _GRID_SIZE + 1)
    return points[::2], points[1::2]


def _add_legend(figure: Figure, shown: list[str], labels: list[str]) -> None:
    handles: list[Any] = []  # Matplotlib's types know nothing of pairs, which it draws as one
    for label in shown:
        own = style(labels.index(label))
        marker = figure.axes[0].scatter([], [], **own)
        handles.append((Patch(color=own["color"], alpha=_REGION_OPACITY), marker))

    texts = [f" {literal(label)}" for label in shown]  # one that starts with _ would be hidden
    figure.legend(handles, texts, loc="outside upper center", ncols=7, frameon=False)
