"""What `--plot` draws: the progress of one solve, and a front."""

import numpy as np
from matplotlib.figure import Figure

from tuner.nrp.planning.front import Front
from tuner.nrp.solving.results import Progress, Result
from tuner.reports.figures import COLOURS, panels

_EARLIEST_SECONDS = 1e-3  # a logarithmic axis has no 0
_CROWDED_POINTS = 150  # a front of so many is drawn without markers


def progress_figure(result: Result) -> Figure:
    trace = _trace_to_the_end(result)
    seconds = [max(point.seconds, _EARLIEST_SECONDS) for point in trace]

    # As floats, a missing bound or gap is NaN, which is not drawn.
    values = np.array([point.value for point in trace], dtype=float)
    bounds = np.array([point.bound for point in trace], dtype=float)
    gaps = np.array([point.gap for point in trace], dtype=float)

    figure, (left, right) = panels(2, columns=2, width=4.8, height=3.4)

    left.step(seconds, values, where="post", color=COLOURS[0], label="value")
    left.step(seconds, bounds, where="post", color=COLOURS[1], label="bound")
    left.set(xscale="log", xlabel="seconds", title=result.method)
    left.legend(frameon=False)

    right.step(seconds, 100 * gaps, where="post", color=COLOURS[2])
    right.set_yscale("symlog", linthresh=0.01)
    right.set(xscale="log", xlim=left.get_xlim(), ylim=(0, 100), xlabel="seconds", ylabel="gap (%)")
    right.set_title("no bound is known" if result.bound is None else "gap")

    return figure


def front_figure(front: Front) -> Figure:
    costs = [point.cost for point in front.points]
    values = [point.value for point in front.points]
    marker_size = 14 if len(costs) < _CROWDED_POINTS else 0
    proof = "proved complete" if front.complete else "not proved complete"

    figure, (panel,) = panels(1, columns=1, width=7, height=4.2)
    panel.step([*costs, front.total_cost], [*values, values[-1]], where="post", color=COLOURS[0])
    panel.scatter(costs, values, s=marker_size, color=COLOURS[0])
    panel.set(xlabel="cost", ylabel="value", title=f"{len(costs):,} points, {proof}")

    return figure


def _trace_to_the_end(result: Result) -> list[Progress]:
    """The trace, with its last value and bound held until the run ended."""
    if not result.trace:
        return []

    last = result.trace[-1]
    return [*result.trace, Progress(result.seconds, last.value, last.bound)]
