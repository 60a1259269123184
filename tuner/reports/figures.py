"""Making and saving Matplotlib figures, without its global state or a screen."""

import io
import math
import warnings
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from instances.files.errors import InputError

# Okabe and Ito's palette.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#000000", "#999999")
MARKERS = "os^Dv<>P"

_SUFFIXES = (".png", ".svg", ".pdf")
_DOTS_PER_INCH = 130


def panels(
    count: int, columns: int, width: float = 3.6, height: float = 2.9
) -> tuple[Figure, list[Axes]]:
    """A figure and its panels, row by row. `width` and `height` are one panel's, in inches."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(width * columns, height * rows), layout="constrained")

    axes = [figure.add_subplot(rows, columns, index + 1) for index in range(count)]
    for panel in axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25)
        panel.set_axisbelow(True)

    return figure, axes


def style(index: int) -> dict[str, Any]:
    """Matplotlib's keywords for the colour and marker of a series."""
    return {
        "color": COLOURS[index % len(COLOURS)],
        "marker": MARKERS[index % len(MARKERS)],
    }


def literal(text: object, longest: int = 40) -> str:
    """A user's text as a label: shortened, and never read as mathematics."""
    label = "".join(character if character.isprintable() else " " for character in str(text))
    if len(label) > longest:
        label = "…" + label[1 - longest :]

    return label.replace("$", r"\$")


def shared_legend(figure: Figure) -> None:
    """Put one legend above all the panels, with each label once."""
    handle_by_label = {}
    for panel in figure.axes:
        handles, labels = panel.get_legend_handles_labels()
        handle_by_label.update(dict(zip(labels, handles, strict=True)))

    figure.legend(
        handle_by_label.values(),
        handle_by_label.keys(),
        loc="outside upper center",
        ncols=6,
        frameon=False,
    )


def as_svg(figure: Figure) -> str:
    svg = io.StringIO()

    with (
        rc_context({"svg.fonttype": "none"}),  # text stays text, so the browser draws any script
        rc_context({"svg.hashsalt": "cmsa-tuner"}),  # the file is the same each time
        warnings.catch_warnings(action="ignore"),
    ):
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})

    return svg.getvalue()


def check_picture_path(path: str | Path) -> None:
    if Path(path).suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: a picture's name must end in {', '.join(_SUFFIXES)}")


def save_picture(figure: Figure, path: str | Path) -> None:
    try:
        figure.savefig(path, dpi=_DOTS_PER_INCH)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
