"""Inputs as quantiles of the training inputs, which suits any scale."""

import numpy as np

from tuner.selection.scenario import Floats

_MEDIAN = 0.5


class QuantileScale:
    def __init__(self, inputs: Floats) -> None:
        self._sorted_columns = [np.sort(column[~np.isnan(column)]) for column in inputs.T]
        self._has_gaps = np.isnan(inputs).any(axis=0)

    def transform(self, inputs: Floats) -> Floats:
        """A missing input is the median. Each that had gaps in training gains a column of marks."""
        columns = [
            _quantiles(values, known)
            for values, known in zip(inputs.T, self._sorted_columns, strict=True)
        ]
        quantiles = np.nan_to_num(np.array(columns).T, nan=_MEDIAN)
        is_missing = np.isnan(inputs[:, self._has_gaps])

        return np.column_stack([quantiles, is_missing])


def _quantiles(values: Floats, known: Floats) -> Floats:
    """Where the values lie among the sorted known ones, from 0 to 1."""
    if len(known) == 0 or known[0] == known[-1]:
        return np.zeros(len(values))  # a constant input says nothing

    return np.interp(values, known, np.linspace(0, 1, len(known)))
