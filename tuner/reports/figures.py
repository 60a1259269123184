"""Making and saving Matplotlib figures, without its global state or a screen."""

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from instances.files.errors import InputError

if TYPE_CHECKING:
    from tuner.nrp.planning.front import Front
    from tuner.nrp.solving.results import Result

COLOURS = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#d55e00",
    "#56b4e9",
    "#000000",
    "#999999",
)  # Okabe and Ito
MARKERS = "os^Dv<>P"
_FORMATS = (".png", ".svg", ".pdf")


def panels(
    count: int, columns: int, width: float = 3.6, height: float = 2.9
) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    rows = -(-count // columns)
    figure = Figure(figsize=(width * columns, height * rows), layout="constrained")
    axes = [figure.add_subplot(rows, columns, index + 1) for index in range(count)]
    for panel in axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25)
        panel.set_axisbelow(True)
    return figure, axes


def style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def literal(text: object, longest: int = 40) -> str:
    """A user's text as a label: shortened, and never read as mathematics."""
    shown = "".join(character if character.isprintable() else " " for character in str(text))
    return (shown if len(shown) <= longest else "…" + shown[1 - longest :]).replace("$", r"\$")


def shared_legend(figure: Figure) -> None:
    entries = {
        label: handle
        for panel in figure.axes
        for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside upper center", ncols=6, frameon=False)


def as_svg(figure: Figure) -> str:
    text = io.StringIO()
    # Text stays text, so the browser's fonts draw any script; the salt makes the file the same each time.
    with (
        rc_context({"svg.fonttype": "none", "svg.hashsalt": "cmsa-tuner"}),
        warnings.catch_warnings(action="ignore"),
    ):
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()


def check_picture_path(path: str | Path) -> None:
    if Path(path).suffix.lower() not in _FORMATS:
        raise InputError(f"{path}: a picture's name must end in {', '.join(_FORMATS)}")


def save_picture(figure: Figure, path: str | Path) -> None:
    try:
        figure.savefig(path, dpi=130)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def progress_figure(result: "Result") -> Figure:
    points = [*result.trace, *(last._replace(seconds=result.seconds) for last in result.trace[-1:])]
    seconds, values, bounds, gaps = (
        np.array([[*point, point.gap] for point in points], dtype=float).reshape(-1, 4).T
    )
    seconds = seconds.clip(1e-3)
    figure, (left, right) = panels(2, 2, width=4.8, height=3.4)
    left.step(seconds, values, where="post", color=COLOURS[0], label="value")
    left.step(seconds, bounds, where="post", color=COLOURS[1], label="bound")
    left.set(xscale="log", xlabel="seconds", title=result.method)
    left.legend(frameon=False)
    right.step(seconds, 100 * gaps, where="post", color=COLOURS[2])
    right.set_yscale("symlog", linthresh=0.01)
    right.set(xscale="log", xlim=left.get_xlim(), ylim=(0, 100), xlabel="seconds", ylabel="gap (%)")
    right.set_title("no bound is known" if result.bound is None else "gap")
    return figure


def front_figure(front: "Front") -> Figure:
    costs, values = [point.cost for point in front.points], [point.value for point in front.points]
    figure, (panel,) = panels(1, 1, width=7, height=4.2)
    panel.step([*costs, front.total_cost], [*values, values[-1]], where="post", color=COLOURS[0])
    panel.scatter(costs, values, s=14 if len(costs) < 150 else 0, color=COLOURS[0])
    proof = "proved complete" if front.complete else "not proved complete"
    panel.set(xlabel="cost", ylabel="value", title=f"{len(costs):,} points, {proof}")
    return figure
