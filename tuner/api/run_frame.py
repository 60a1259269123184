"""A tuning study's runs as a DataFrame.

It is made from the store, since runs.csv cannot tell the choice "1" from the number, or "NA" from
nothing.
"""

import pandas as pd

from tuner.execution.store import Store
from tuner.reports.run_table import run_cells

_SETTING = ("class", "phase", "instance", "seed", "label", "method")
_OUTCOME = ("score", "seconds", "status", "stop", "output", "version")

# Only where some run has one.
_OPTIONAL = (
    *("ratio", "budget", "time", "work", "work_spent"),
    *("iterations", "bound", "pace", "worker"),
)


def run_frame(store: Store) -> pd.DataFrame:
    frame = pd.DataFrame(run_cells(store))
    params = sorted(column for column in frame.columns if column.startswith("param_"))
    features = [column for column in frame.columns if column.startswith("feature_")]
    optional = [column for column in _OPTIONAL if frame[column].notna().any()]

    return frame[[*_SETTING, *params, *features, *_OUTCOME, *optional]].copy()
