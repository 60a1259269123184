"""The report of a measurement: which method wins where."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.selection.runs import nrp_scenario
from tuner.nrp.selection.scenario import NRP_FEATURES, NrpScenario
from tuner.nrp.ties import TIE
from tuner.reports.document import Cell, Grid, Heading, Paragraph, Part, Picture
from tuner.reports.figures import as_svg, literal, panels, shared_legend, style
from tuner.selection.scenario import Floats
from tuner.wording import percent

Winners = NDArray[np.str_]  # each case's label, or _DRAWN

_DRAWN = ""
_DRAWN_COLOUR = "#bbbbbb"
_SAME_SPEED = 0.05  # of the limit


@dataclass(frozen=True)
class _Axis:
    quantity: str  # one of `NrpScenario.quantities`
    title: str
    scale: str = "linear"


@dataclass(frozen=True)
class _ClockWording:
    tie_rule: str
    limit_title: str


_TIMED = _ClockWording(
    tie_rule="The quicker method wins a tie, if it is quicker by 5 % of the limit.",
    limit_title="time limit (s)",
)
_COUNTED = _ClockWording(
    tie_rule="The method that spends less work wins a tie, if by 5 % of the limit.",
    limit_title="work limit (units)",
)


def measurement_parts(store: Store) -> list[Part]:
    labels = list(store.definition["method"])
    rows = store.ordered_rows()
    is_counted = any(row.work is not None for row in rows)
    wording = _COUNTED if is_counted else _TIMED

    scenario = _scenario_of(rows)
    is_complete = scenario.run_counts == len(labels)

    opening = (
        f"{len(store.rows)} of {store.note('planned', 0)} runs are stored; "
        f"{is_complete.sum()} cases have every method. "
        f"Values within 0.01 % tie. {wording.tie_rule}"
    )
    parts: list[Part] = [Paragraph(opening)]
    if not is_complete.any():
        return parts

    complete = scenario.of_cases(is_complete)
    parts.append(Heading("All methods"))
    parts += _comparison("all", complete, labels, wording)

    if set(PAPER_METHODS) < set(labels):
        parts.append(Heading("The paper's three methods"))
        parts += _comparison("paper", complete.among(PAPER_METHODS), labels, wording)

    return parts


def _scenario_of(rows: list[Row]) -> NrpScenario:
    runs = [
        {
            **row.features,
            "instance": row.instance,
            "label": row.label,
            "score": row.score,
            "time": row.limit,
            "seconds": row.spent,
        }
        for row in rows
    ]
    columns = ["instance", "label", "score", "seconds", *NRP_FEATURES]

    return nrp_scenario(pd.DataFrame(runs, columns=columns))


def _comparison(
    name: str, scenario: NrpScenario, labels: list[str], wording: _ClockWording
) -> list[Part]:
    winners = _winners(scenario)
    order = np.argsort(scenario.losses.mean(axis=0), kind="stable")

    single_best = scenario.methods[order[0]]
    answer = (
        f"{single_best} has the least mean regret, "
        f"and wins {(winners == single_best).sum()} of the {len(winners)} cases. "
        f"{(winners == _DRAWN).sum()} cases are drawn."
    )

    header = ["method", "wins", "best or tied", "mean regret", "worst regret"]
    rows = [_method_row(scenario, column, winners) for column in order]
    figure = _maps(scenario, winners, labels, wording.limit_title)

    return [
        Paragraph(answer, "answer"),
        Grid(f"wins-{name}", header, rows, "Regret is the shortfall from a case's best value."),
        Picture(f"map-{name}", as_svg(figure), "Each measured case, marked with its winner."),
    ]


def _winners(scenario: NrpScenario) -> Winners:
    """A case is drawn where its two best methods tie in value, at about the same speed."""
    best = np.array(scenario.methods)[scenario.losses.argmin(axis=1)]
    if len(scenario.methods) == 1:
        return best

    ascending = np.sort(scenario.losses, axis=1)
    leads = ascending[:, 1] - ascending[:, 0]

    return np.where(leads < _SAME_SPEED * TIE, _DRAWN, best)


def _method_row(scenario: NrpScenario, column: int, winners: Winners) -> list[Cell | str]:
    method = scenario.methods[column]
    regrets = scenario.regrets[:, column]

    wins = int((winners == method).sum())
    best_or_tied = int((regrets == 0).sum())
    mean_regret = float(regrets.mean())
    worst_regret = float(regrets.max())

    return [
        method,
        Cell(str(wins), wins),
        Cell(str(best_or_tied), best_or_tied),
        Cell(percent(mean_regret), mean_regret),
        Cell(percent(worst_regret), worst_regret),
    ]


def _maps(scenario: NrpScenario, winners: Winners, labels: list[str], limit_title: str) -> Figure:
    quantities = scenario.quantities(scenario.features)
    planes = _planes(limit_title)

    figure, axes = panels(len(planes), 2, width=5.2, height=3.3)
    for panel, (across, up) in zip(axes, planes, strict=True):
        _mark_cases(panel, quantities[across.quantity], quantities[up.quantity], winners, labels)
        panel.set(xlabel=across.title, ylabel=up.title, xscale=across.scale, yscale=up.scale)

    shared_legend(figure)
    return figure


def _planes(limit_title: str) -> list[tuple[_Axis, _Axis]]:
    """The axes of each map: across, and up."""
    size = _Axis("n", "requirements", "log")
    customers = _Axis("m/n", "customers / requirements", "log")
    prerequisites = _Axis("k/n", "prerequisite pairs / requirements")
    ratio = _Axis("ratio", "budget ratio")
    limit = _Axis("time", limit_title, "log")

    return [
        (size, customers),
        (customers, ratio),
        (size, prerequisites),
        (size, ratio),
        (prerequisites, ratio),
        (size, limit),
    ]


def _mark_cases(
    panel: Axes, across: Floats, up: Floats, winners: Winners, labels: list[str]
) -> None:
    """A label's style follows its place in the study, so that it is the same in every map."""
    drawn = winners == _DRAWN
    panel.scatter(across[drawn], up[drawn], s=10, color=_DRAWN_COLOUR, label="drawn")

    for index, label in enumerate(labels):
        won = winners == label
        if won.any():
            shown = f" {literal(label)}"  # Matplotlib hides a label that starts with an underscore
            panel.scatter(across[won], up[won], s=18, alpha=0.85, label=shown, **style(index))
