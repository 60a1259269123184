"""A DataFrame as a sheet, so that it meets the checks that a file does."""

import math
from numbers import Integral, Real

import numpy as np
import pandas as pd

from instances.files.cells import StoredNumber, cleaned
from instances.files.errors import InputError
from instances.files.rows import Row, data_rows
from instances.files.sheets import Sheet, without_closing_sum


def sheet_of(frame: pd.DataFrame, name: str) -> Sheet:
    """Its rows are numbered as `iloc` takes them. The named levels of its index are columns."""
    levels = [level for level in frame.index.names if level is not None and level not in frame]
    if levels:
        frame = frame.reset_index(levels)

    titles = [cleaned(str(title)) for title in frame.columns]
    records = frame.itertuples(index=False, name=None)
    all_rows = [Row(place, list(map(_cell, record))) for place, record in enumerate(records)]

    rows = data_rows(titles, all_rows)
    if not rows:
        raise InputError(f"{name}: has no rows")

    sheet = Sheet(
        name=name,
        titles=titles,
        rows=[row.cells for row in rows],
        lines=[row.line for row in rows],
        delimiter="",
    )
    return without_closing_sum(sheet)


def _cell(value: object) -> str:
    if pd.isna(value) is True:  # of a list, it is an array
        return ""

    if isinstance(value, Integral | np.bool_):
        return StoredNumber(int(value))

    if isinstance(value, Real) and math.isfinite(value):
        # pandas makes floats of a column of whole numbers as soon as one is missing.
        return StoredNumber(repr(float(value)).removesuffix(".0"))

    return cleaned(str(value))
