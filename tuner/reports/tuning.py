"""The report of a tuning study."""

import numpy as np

from tuner.execution.jobs import CAPPED
from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.reports.best_configurations import best_configurations_grid
from tuner.reports.document import Cell, Grid, Heading, Paragraph, Part, Picture
from tuner.reports.figures import as_svg
from tuner.reports.summary import answer, footnote, summary_table
from tuner.reports.tuning_figures import effects_figure, evidence_figure
from tuner.search.analysis.ablation import AblationStep
from tuner.search.analysis.class_analysis import ClassAnalysis
from tuner.search.records import MIN_MODELLED, NOTICES, ClassRecord
from tuner.search.verdict import Winner
from tuner.space.space import Space
from tuner.space.values import as_text
from tuner.study.stored_target import StoredTarget
from tuner.wording import assignments, percent

_EFFECTS_SHOWN = 12
_FAILURES_SHOWN = 30
_OUTPUT_SHOWN = 500  # characters

_EVIDENCE_CAPTION = (
    "Left: tuned against default on each test instance. "
    "Right: progress, with each candidate where it was first run. "
    "Training gains flatter the incumbent, which was picked for them. "
    "Both are shares of the larger score in a pair."
)
_EFFECTS_CAPTION = (
    "Each parameter's importance and effect, estimated by a model of the training runs; "
    "higher is better, and 1 is {unit}. "
    "Importances add up to 100 % even where all are slight."
)
_ABLATION_CAPTION = (
    "Which changes bring the gain, made one at a time with the most useful first, "
    "by the same model."
)


def tuning_parts(store: Store, analyses: list[ClassAnalysis]) -> list[Part]:
    """The target, a table of the winners if the study has finished, and a section a class."""
    records = [analysis.record for analysis in analyses]

    parts: list[Part] = [_introduction(records[0])]
    parts += [Paragraph(notice, "warning") for notice in store.note(NOTICES, [])]

    one_of_each_kind = {
        row.kind_of_remark: row.remark for row in store.ordered_rows() if row.remark
    }
    parts += [Paragraph(f"Note that {remark}.", "warning") for remark in one_of_each_kind.values()]

    winners = {record.name: record.winner for record in records if record.winner}
    if winners:
        parts.append(_summary_grid(winners, records[0].target))

    for analysis in analyses:
        parts += _class_parts(store, analysis)

    return parts


def _introduction(record: ClassRecord) -> Paragraph:
    target = record.target
    task = f"{target.name}, to {target.direction}"
    if target.limit:
        task += f", {target.limit} a run"
    if target.runtime:
        task += f" its runtime, with a cut-off of {target.runtime.cutoff:g} s"

    return Paragraph(f"Target: {task}. Default: {assignments(record.space.default)}.")


def _summary_grid(winners: dict[str, Winner], target: StoredTarget) -> Grid:
    """A winner of many parameters would fill the page from its narrow column."""
    header, rows = summary_table(winners)
    for row, winner in zip(rows, winners.values(), strict=True):
        if len(winner.params) > _EFFECTS_SHOWN and not winner.is_default:
            row[header.index("winner")] = f"{len(winner.params)} parameters, given below"

    return Grid("summary", header, rows, footnote(winners, target))


def _class_parts(store: Store, analysis: ClassAnalysis) -> list[Part]:
    record = analysis.record
    parts: list[Part] = [Heading(f"Class {record.name}"), Paragraph(_answer(record), "answer")]

    if record.table.was_run.any():
        figure = evidence_figure(store, record)
        parts.append(Picture("evidence", as_svg(figure), _EVIDENCE_CAPTION))
        parts.append(best_configurations_grid(analysis.standings(), _most_important(analysis)))

    parts += _parameter_parts(analysis)
    parts += _iteration_parts(store, record)
    parts += _failure_parts(store, record.name)
    return parts


def _answer(record: ClassRecord) -> str:
    if record.winner:
        return answer(record.winner, record.target.direction)

    runs = record.table.was_run.sum()
    incumbent = assignments(record.state.candidates[record.state.incumbent])
    return f"Unfinished: after {runs} runs the incumbent is {incumbent}. Its test is still to come."


def _most_important(analysis: ClassAnalysis) -> list[str]:
    return list(analysis.importances())[:_EFFECTS_SHOWN]


def _parameter_parts(analysis: ClassAnalysis) -> list[Part]:
    record = analysis.record
    if record.scored_count < MIN_MODELLED:
        return []

    effects = analysis.effects()
    steps = analysis.ablation(_EFFECTS_SHOWN)

    unit = "a typical difference between configurations"
    if record.target.runtime and not record.table.is_of_the_mean:
        unit = "about a halving of the runtime"

    caption = _EFFECTS_CAPTION.format(unit=unit)
    if len(effects) > _EFFECTS_SHOWN:
        caption += f" These are the {_EFFECTS_SHOWN} most important of {len(effects)}."

    names = _most_important(analysis)
    figure = effects_figure(record.space, {name: effects[name] for name in names})
    parts: list[Part] = [Picture("effects", as_svg(figure), caption)]
    if steps and _has_gain(record):
        parts.append(_ablation_grid(record.space, steps))

    return parts


def _has_gain(record: ClassRecord) -> bool:
    """The model flatters the winner, so the test decides, once it has been run."""
    return record.winner is None or record.winner.test.verdict == "better"


def _ablation_grid(space: Space, steps: list[AblationStep]) -> Grid:
    rows: list[list[Cell | str]] = []
    for step in steps:
        default = space.parameters[step.parameter].default
        share = Cell(percent(round(step.share, 3)), step.share)
        rows.append([step.parameter, as_text(default), as_text(step.value), share])

    header = ["change", "from", "to", "share of the gain"]
    caption = _ABLATION_CAPTION
    if len(steps) == _EFFECTS_SHOWN:
        caption += f" It stops after {_EFFECTS_SHOWN} changes."

    return Grid("ablation", header, rows, caption)


def _iteration_parts(store: Store, record: ClassRecord) -> list[Part]:
    """Parameters that win within one iteration say little about longer runs."""
    if record.result is None or record.target.limit is None:
        return []

    pairs = record.result.test_keys
    tuned = np.median([store.rows[pair.tuned].iterations or 0 for pair in pairs])
    default = np.median([store.rows[pair.default].iterations or 0 for pair in pairs])

    medians = f"{tuned:g} for the winner, {default:g} for the default"
    return [Paragraph(f"Median iterations of a test run: {medians}.")]


def _failure_parts(store: Store, class_name: str) -> list[Part]:
    rows = [row for row in store.ordered_rows() if row.cls == class_name]
    failed = [row for row in rows if row.score is None or row.stop == "crashed"]
    killed = sum(row.stop == "killed" for row in rows)

    parts: list[Part] = [Paragraph(f"Failed runs: {len(failed)} of {len(rows)}.")]

    if capped := sum(row.stop == CAPPED for row in rows):
        fate = "were capped, once they could no longer beat the incumbent"
        parts.append(Paragraph(f"{capped} training runs {fate}. Their scores are lower bounds."))

    if killed:
        fate = "overran their limit, were killed, and count with their best by then"
        parts.append(Paragraph(f"{killed} runs {fate}."))

    if failed:
        parts.append(_failure_grid(failed[:_FAILURES_SHOWN]))

    return parts


def _failure_grid(failed: list[Row]) -> Grid:
    rows = []
    for row in failed:
        output = row.output.strip()[-_OUTPUT_SHOWN:]
        rows.append([row.instance, str(row.seed), assignments(row.params), row.stop, output])

    header = ["instance", "seed", "parameters", "cause", "output"]
    caption = f"The first {len(rows)} failed runs, with the end of their output."
    return Grid("failures", header, rows, caption)
