"""The report of a tuning study."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from threadpoolctl import threadpool_limits

from tuner.execution.store import Store
from tuner.reports.document import Cell, Grid, Heading, Paragraph, Part, Picture
from tuner.reports.figures import COLOURS, as_svg, literal, panels
from tuner.reports.summary import HEADER, answer, footnote, summary_rows
from tuner.search.insight import Effect, Insight, training_gains
from tuner.search.records import ClassRecord
from tuner.search.verdict import instance_gains
from tuner.space.values import as_text
from tuner.wording import assignments, percent

_MODELLED_FROM = 4  # candidates
_FAILURES_SHOWN, _INSTANCES_NAMED = 30, 20


def tuning_parts(store: Store, records: list[ClassRecord]) -> list[Part]:
    target = records[0].target
    limit = f", {target.limit} a run" if target.limit else ""
    parts: list[Part] = [
        Paragraph(
            f"Target: {target.name}, to {target.direction}{limit}. Default: {assignments(records[0].space.default)}."
        )
    ]
    if winners := {record.name: record.winner for record in records if record.winner}:
        parts.append(Grid("summary", HEADER, summary_rows(winners), footnote(winners)))
    for record in records:
        parts += [Heading(f"Class {record.name}"), Paragraph(_lead(record), "answer")]
        if record.table.was_run.any():
            parts.append(
                Picture("evidence", as_svg(_evidence_figure(store, record)), _EVIDENCE_CAPTION)
            )
        if (~np.isnan(record.table.scores)).any(axis=1).sum() >= _MODELLED_FROM:
            with threadpool_limits(1):  # on matrices this small, threads only wait for each other
                parts += _parameter_parts(record)
        parts += _iteration_parts(store, record) + _failure_parts(store, record.name)
    return parts


_EVIDENCE_CAPTION = (
    "Left: tuned against default on each test instance. Right: progress, with each candidate where it was first run. "
    "Training gains flatter the leader, which was picked for them. Both are shares of the larger score in a pair."
)


def _lead(record: ClassRecord) -> str:
    if record.winner:
        return answer(record.winner)
    leader = assignments(record.state.candidates[record.state.incumbent])
    return f"Unfinished: after {record.table.was_run.sum()} runs the leader is {leader}. Its test is still to come."


def _evidence_figure(store: Store, record: ClassRecord) -> Figure:
    figure, (left, right) = panels(2, 2, width=5.4, height=3.3)
    _draw_test(left, store, record)
    gains = 100 * training_gains(record)
    first_run = {
        candidate: index for index, (candidate, _) in reversed(list(enumerate(record.state.runs)))
    }
    right.scatter(
        list(first_run.values()),
        gains[list(first_run)],
        s=12,
        color=COLOURS[-1],
        label="candidates",
    )
    spent, leaders = zip(
        *record.state.incumbents, [len(record.state.runs), record.state.incumbent], strict=True
    )
    right.step(spent, gains[list(leaders)], where="post", color=COLOURS[0], label="leader")
    right.set(xlabel="runs", ylabel="training gain over the default (%)")
    right.legend(frameon=False)
    return figure


def _draw_test(panel: Axes, store: Store, record: ClassRecord) -> None:
    if record.result is None:
        panel.text(0.5, 0.5, "not tested yet", ha="center")
        panel.set_axis_off()
        return
    pairs = [[store.rows[key] for key in pair] for pair in record.result["keys"]]
    names = list(dict.fromkeys(tuned.instance for tuned, _ in pairs))
    scores = np.array([[row.score for row in pair] for pair in pairs], dtype=float).T.reshape(
        2, len(names), -1
    )
    gains = 100 * instance_gains(scores[0], scores[1], record.target.direction.sign)
    order = np.argsort(gains, kind="stable")
    panel.barh(
        range(len(names)), gains[order], color=np.where(gains[order] >= 0, COLOURS[0], COLOURS[4])
    )
    named = order if len(names) <= _INSTANCES_NAMED else order[:0]
    panel.set_yticks(range(len(named)), [literal(names[index], 26) for index in named], fontsize=8)
    panel.axvline(0, color="black", linewidth=0.8)
    panel.set(xlabel="test gain over the default (%)")


def _parameter_parts(record: ClassRecord) -> list[Part]:
    insight = Insight(record)
    caption = (
        "Each parameter's importance and effect, estimated by a model of the training runs; higher is better, "
        "and 1 is a typical difference between configurations. Importances add up to 100 % even where all are slight."
    )
    parts: list[Part] = [
        Picture("effects", as_svg(_effects_figure(record, insight.effects())), caption)
    ]
    default = {
        name: as_text(dimension.default) for name, dimension in record.space.parameters.items()
    }
    rows: list[list[Cell | str]] = [
        [name, default[name], as_text(value), Cell(percent(round(share, 3)), share)]
        for name, value, share in insight.ablation()
    ]
    if rows:
        caption = "Which changes bring the gain, made one at a time with the most useful first, by the same model."
        parts.append(Grid("ablation", ["change", "from", "to", "share of the gain"], rows, caption))
    return parts


def _effects_figure(record: ClassRecord, effects: dict[str, Effect]) -> Figure:
    figure, axes = panels(len(effects), 4, width=3.2 if len(effects) < 4 else 2.7, height=2.4)
    reach = 1.15 * max(0.2, *(np.abs(effect.quality).max() for effect in effects.values()))
    for panel, (name, effect) in zip(
        axes, sorted(effects.items(), key=lambda item: -item[1].importance), strict=True
    ):
        if record.space.parameters[name].scale == "categories":
            panel.bar(range(len(effect.values)), effect.quality, color=COLOURS[0], width=0.6)
            labels = [literal(as_text(value), 14) for value in effect.values]
            panel.set_xticks(range(len(labels)), labels, rotation=0 if len(labels) < 4 else 45)
        else:
            panel.plot(effect.values, effect.quality, color=COLOURS[0])
            panel.set_xscale(record.space.parameters[name].scale)
        panel.set(
            title=f"{literal(name, 20)}: {100 * effect.importance:.0f} %", ylim=(-reach, reach)
        )
    return figure


def _iteration_parts(store: Store, record: ClassRecord) -> list[Part]:
    """Parameters that win within one iteration say little about longer runs."""
    if record.result is None or record.target.limit is None:
        return []
    counts = [[store.rows[key].iterations or 0 for key in pair] for pair in record.result["keys"]]
    tuned, default = np.median(counts, axis=0)
    return [
        Paragraph(
            f"Median iterations of a test run: {tuned:g} for the winner, {default:g} for the default."
        )
    ]


def _failure_parts(store: Store, name: str) -> list[Part]:
    own = [row for row in store.ordered_rows() if row.cls == name]
    failed = [row for row in own if row.score is None or row.stop == "crashed"]
    parts: list[Part] = [Paragraph(f"Failed runs: {len(failed)} of {len(own)}.")]
    if killed := sum(row.stop == "killed" for row in own):
        parts.append(
            Paragraph(
                f"{killed} runs overran their limit, were killed, and count with their best by then."
            )
        )
    if failed:
        rows = [
            [
                row.instance,
                str(row.seed),
                assignments(row.params),
                row.stop,
                row.output.strip()[-500:],
            ]
            for row in failed[:_FAILURES_SHOWN]
        ]
        caption = f"The first {len(rows)} failed runs, with the end of their output."
        parts.append(
            Grid("failures", ["instance", "seed", "parameters", "cause", "output"], rows, caption)
        )
    return parts
