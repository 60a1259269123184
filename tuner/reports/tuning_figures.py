"""The pictures in a tuning study's report."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tuner.execution.store import Store
from tuner.reports.figures import COLOURS, literal, panels
from tuner.search.analysis.partial_dependence import Effect
from tuner.search.race.state import TrajectoryEntry
from tuner.search.records import ClassRecord
from tuner.search.results import ClassResult, paired_scores
from tuner.search.verdict import instance_gains
from tuner.space.parameter import Scale
from tuner.space.space import Space
from tuner.space.values import as_text
from tuner.statistics import Floats
from tuner.study.direction import Direction

_BLUE = COLOURS[0]
_RED = COLOURS[4]
_GREY = COLOURS[-1]

_MAX_NAMED_INSTANCES = 20
_MAX_UPRIGHT_LABELS = 3
_EFFECT_COLUMNS = 4
_MIN_EFFECT_SHOWN = 0.2  # the axis reaches this far, so that slight effects look slight
_HEADROOM = 1.15


def evidence_figure(store: Store, record: ClassRecord) -> Figure:
    """A class's test, beside the progress of its race."""
    figure, (left, right) = panels(2, 2, width=5.4, height=3.3)

    if record.result is None:
        left.text(0.5, 0.5, "not tested yet", ha="center")
        left.set_axis_off()
    else:
        _draw_test(left, store, record.result, record.target.direction)

    _draw_progress(right, record)
    return figure


def effects_figure(space: Space, effects: dict[str, Effect]) -> Figure:
    """A panel for each of these parameters, all on one scale."""
    width = 3.2 if len(effects) < _EFFECT_COLUMNS else 2.7
    figure, axes = panels(len(effects), _EFFECT_COLUMNS, width=width, height=2.4)

    largest = max(np.abs(effect.partial_dependence).max() for effect in effects.values())
    reach = _HEADROOM * max(_MIN_EFFECT_SHOWN, largest)

    for panel, (name, effect) in zip(axes, effects.items(), strict=True):
        _draw_effect(panel, effect, space.parameters[name].scale)

        title = f"{literal(name, 20)}: {100 * effect.importance:.0f} %"
        panel.set(
            title=title, xlabel=literal(name, 26), ylabel="effect on quality", ylim=(-reach, reach)
        )

    return figure


def _draw_test(panel: Axes, store: Store, result: ClassResult, direction: Direction) -> None:
    """A bar for each test instance, from the worst gain up. A failure has no size, so no bar."""
    instances = list(dict.fromkeys(store.rows[pair.tuned].instance for pair in result.test_keys))
    tuned, default = paired_scores(store, result.test_keys, len(instances))

    unsorted_gains = 100 * instance_gains(tuned, default, direction.sign)
    order = np.argsort(unsorted_gains, kind="stable")
    gains = unsorted_gains[order]

    lengths = np.where(np.isfinite(gains), gains, 0)
    panel.barh(range(len(gains)), lengths, color=np.where(gains >= 0, _BLUE, _RED))
    _mark_failures(panel, gains)

    labels = []
    if len(instances) <= _MAX_NAMED_INSTANCES:
        labels = [literal(instances[index], 26) for index in order]

    panel.set_yticks(range(len(labels)), labels, fontsize=8)
    panel.axvline(0, color="black", linewidth=0.8)
    panel.set(xlabel="test gain over the default (%)", ylabel="test instance")


def _mark_failures(panel: Axes, gains: Floats) -> None:
    """A cross at zero for each instance on which one side failed more often."""
    for gain, side, colour in ((np.inf, "default", _BLUE), (-np.inf, "winner", _RED)):
        places = np.flatnonzero(gains == gain)
        if len(places):
            zeros = np.zeros(len(places))
            label = f"the {side} failed"
            panel.scatter(zeros, places, marker="x", color=colour, label=label, clip_on=False)

    if np.isinf(gains).any():
        panel.legend(frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)


def _draw_progress(panel: Axes, record: ClassRecord) -> None:
    """A dot for each candidate at its first run, and the incumbents' gains as steps."""
    state = record.state
    gains = 100 * record.table.mean_gains()

    # Backwards, so that a candidate's first run overwrites its later ones.
    first_run = {}
    for index in reversed(range(len(state.runs))):
        first_run[state.runs[index].candidate] = index

    was_capped = record.table.is_capped.sum(axis=1) > 0
    for is_capped, marker, label in ((False, "o", "candidates"), (True, "v", "capped: at most")):
        if shown := [candidate for candidate in first_run if was_capped[candidate] == is_capped]:
            first_runs = [first_run[candidate] for candidate in shown]
            panel.scatter(first_runs, gains[shown], s=12, marker=marker, color=_GREY, label=label)

    trajectory = [*state.trajectory, TrajectoryEntry(len(state.runs), state.incumbent)]
    runs_spent = [entry.runs_spent for entry in trajectory]
    incumbents = [entry.incumbent for entry in trajectory]
    panel.step(runs_spent, gains[incumbents], where="post", color=_BLUE, label="incumbent")

    panel.set(xlabel="training runs", ylabel="training gain over the default (%)")
    panel.legend(frameon=False)


def _draw_effect(panel: Axes, effect: Effect, scale: Scale) -> None:
    if scale != "categories":
        panel.plot(effect.values, effect.partial_dependence, color=_BLUE)
        panel.set_xscale(scale)
        return

    places = range(len(effect.values))
    panel.bar(places, effect.partial_dependence, color=_BLUE, width=0.6)

    labels = [literal(as_text(value), 14) for value in effect.values]
    rotation = 0 if len(labels) <= _MAX_UPRIGHT_LABELS else 45
    panel.set_xticks(places, labels, rotation=rotation)
