"""The report of a measurement: which method wins where."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.selection.runs import nrp_scenario
from tuner.nrp.selection.scenario import NRP_FEATURES, NrpScenario
from tuner.nrp.ties import TIE
from tuner.reports.document import Cell, Grid, Heading, Paragraph, Part, Picture
from tuner.reports.figures import as_svg
from tuner.reports.maps import maps_figure
from tuner.selection.scenario import Mask
from tuner.wording import percent

_SAME_SPEED = 0.05  # of the limit
_MAP_CAPTION = (
    "Regions: what the cases nearby would choose, with the other quantities at their medians. "
    "Marks: each case's winner, or in a draw the one of its best that does best over all cases."
)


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
_MIXED = _ClockWording(
    tie_rule=f"{_TIMED.tie_rule} A counted method's unit of work stands for a second.",
    limit_title="limit (s or units of work)",
)


def measurement_parts(store: Store) -> list[Part]:
    labels = list(store.definition["method"])
    rows = store.ordered_rows()
    wording = _wording_for(rows)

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


def _wording_for(rows: list[Row]) -> _ClockWording:
    counted = sum(row.work is not None for row in rows)
    if counted == 0:
        return _TIMED

    return _COUNTED if counted == len(rows) else _MIXED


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
    order = np.argsort(scenario.losses.mean(axis=0), kind="stable")
    ranked = np.array(scenario.methods)[order]

    is_best = _is_best(scenario)
    is_drawn = is_best.sum(axis=1) > 1
    wins = is_best[~is_drawn].sum(axis=0)

    answer = (
        f"{ranked[0]} has the least mean regret, "
        f"and wins {wins[order[0]]} of the {len(is_best)} cases. "
        f"{is_drawn.sum()} cases are drawn."
    )

    header = ["method", "wins", "best or tied", "mean regret", "worst regret"]
    rows = [_method_row(scenario, column, int(wins[column])) for column in order]

    winners = ranked[is_best[:, order].argmax(axis=1)]
    figure = maps_figure(scenario, winners, labels, wording.limit_title)

    return [
        Paragraph(answer, "answer"),
        Grid(f"wins-{name}", header, rows, "Regret is the shortfall from a case's best value."),
        Picture(f"map-{name}", as_svg(figure), _MAP_CAPTION),
    ]


def _is_best(scenario: NrpScenario) -> Mask:
    """Whether a run ties with its case's best in value, at about the same speed."""
    return scenario.losses - scenario.losses.min(axis=1, keepdims=True) < _SAME_SPEED * TIE


def _method_row(scenario: NrpScenario, column: int, wins: int) -> list[Cell | str]:
    method = scenario.methods[column]
    regrets = scenario.regrets[:, column]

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
