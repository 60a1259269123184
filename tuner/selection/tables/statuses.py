"""A column that says how each run ended."""

import warnings

import numpy as np

from instances.files.errors import and_others
from instances.files.headers import fold
from instances.files.sheets import Sheet
from tuner.selection.scenario import Floats, Mask

_HEADERS = ("runstatus", "status")
_SOUND = (
    *("", "ok", "success", "solved", "sat", "unsat"),
    *("optimal", "feasible", "finished", "complete", "completed", "done"),
)
_FAILED = (
    *("crash", "crashed", "error", "fail", "failed", "failure"),
    *("abort", "aborted", "memout", "not_applicable", "other"),
)


def with_failures_last(sheet: Sheet, scores: Floats, minimize: bool) -> Floats:
    """A run that failed gets the table's worst score, since a crash is often quick."""
    columns = [column for header in _HEADERS for column in sheet.columns(header)]
    if not columns:
        return scores

    statuses = [cells[columns[0]] for cells in sheet.rows]
    folded = [fold(status) for status in statuses]

    is_unsound = ~np.isin(folded, [fold(status) for status in _SOUND])
    has_failed = np.isin(folded, [fold(status) for status in _FAILED])
    has_failed |= is_unsound & np.isnan(scores)

    worst = np.nanmax(scores) if minimize else np.nanmin(scores)
    _warn(sheet, statuses, has_failed, f"such a run gets the table's worst score, {worst:g}")
    _warn(sheet, statuses, is_unsound & ~has_failed, "such a run keeps its score, with no penalty")

    return np.where(has_failed, worst, scores)


def _warn(sheet: Sheet, statuses: list[str], is_meant: Mask, fate: str) -> None:
    rows = np.flatnonzero(is_meant).tolist()
    if not rows:
        return

    names = ", ".join(repr(name) for name in sorted({statuses[row] for row in rows})[:5])
    place = sheet.place(rows[0]) + and_others(len(rows))
    warnings.warn(f"{place}: the status is {names}; {fate}", stacklevel=1)
