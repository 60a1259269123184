"""The table of a class's best configurations.

Each is a column, so that neither many parameters nor long names make the table wider.
"""

from collections.abc import Sequence

from tuner.reports.document import Cell, Grid
from tuner.search.analysis.standings import Role, Standing
from tuner.search.runs import DEFAULT
from tuner.space.values import Params, as_text
from tuner.wording import ABSENT, percent

_SHOWN = 6  # configurations, beside the default

_CAPTION = (
    "The best configurations in training: finalists first, then by the model's estimate of their "
    "quality over the default. A gain is the mean over the runs shared with the default "
    f"({ABSENT} if none), as a share of the larger score in a pair. "
    "Both flatter those that were picked for them, the more so the fewer their runs. "
    "Values in bold differ from the default's."
)


def best_configurations_grid(standings: Sequence[Standing], names: Sequence[str]) -> Grid:
    """The first of the standings and the default, with a row for each parameter in `names`."""
    shown = list(standings[:_SHOWN])
    default = next(standing for standing in standings if standing.candidate == DEFAULT)
    if default not in shown:
        shown.append(default)

    rows: list[list[Cell | str]] = [
        ["runs", *(f"{standing.runs:,}" for standing in shown)],
        ["failures", *(f"{standing.failures:,}" for standing in shown)],
        ["training gain", *map(_gain, shown)],
        ["estimated quality", *(f"{standing.estimate:+z.2f}" for standing in shown)],
        [Cell("parameters", is_bold=True), *("" for _ in shown)],
    ]
    for name in names:
        rows.append([name, *(_value(name, each.params, default.params) for each in shown)])

    caption = _CAPTION
    if any(name not in standing.params for standing in shown for name in names):
        caption += f" An inactive parameter has {ABSENT}."

    others = {name for standing in shown for name in standing.params} - set(names)
    if others:
        changes = [_change_count(others, each.params, default.params) for each in shown]
        rows.append(["others changed", *(f"{count} of {len(others)}" for count in changes)])
        caption += f" It has {len(names)} parameters; runs.csv has them all."

    return Grid("best", ["", *map(_title, shown)], rows, caption)


def _title(standing: Standing) -> str:
    if standing.candidate != DEFAULT:
        return f"{standing.role} #{standing.candidate}"
    if standing.role is Role.DEFAULT:
        return "default"

    return f"{standing.role} (the default)"


def _gain(standing: Standing) -> str:
    gain = percent(standing.gain, signed=True)
    if standing.is_capped and standing.gain is not None:
        return f"at most {gain}"

    return gain


def _value(name: str, params: Params, default: Params) -> Cell:
    if name not in params:
        return Cell(ABSENT)

    return Cell(as_text(params[name]), is_bold=params[name] != default.get(name))


def _change_count(names: set[str], params: Params, default: Params) -> int:
    return sum(params.get(name) != default.get(name) for name in names)
