"""Figures as the cells of a replication's tables, with the number kept for the CSV."""

import math

from tuner.reports.document import Cell
from tuner.wording import ABSENT, number, p_value, percent

Line = list[Cell | str]


def value_cell(value: float | None, *, is_best: bool = False, is_optimum: bool = False) -> Cell:
    if value is None or math.isnan(value):
        return Cell(ABSENT)

    star = "*" if is_optimum else ""
    return Cell(number(value) + star, float(value), is_bold=bool(is_best))


def share_cell(share: float, *, signed: bool = False) -> Cell:
    if math.isnan(share):
        return Cell(ABSENT)

    return Cell(percent(share, signed=signed), float(share))


def count_cell(count: int) -> Cell:
    return Cell(str(count), count)


def p_cell(p: float) -> Cell:
    return Cell(p_value(p), p)
