"""A tuning study's runs as a DataFrame.

It is made from the store, since runs.csv cannot tell the choice "1" from the number, or "NA" from
nothing.
"""

from typing import Any

import pandas as pd

from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.execution.tasks import TEST
from tuner.search.results import load_results

_SETTING = ("class", "phase", "instance", "seed", "label", "method")
_OUTCOME = ("score", "seconds", "status", "stop", "output", "version")

# Only where some run has one.
_OPTIONAL = (
    *("ratio", "budget", "time", "work", "work_spent"),
    *("iterations", "bound", "pace", "worker"),
)


def run_frame(store: Store) -> pd.DataFrame:
    results = load_results(store).values()
    winner_keys = {pair.tuned for result in results for pair in result.test_keys}

    frame = pd.DataFrame([_cells(row, winner_keys) for row in store.ordered_rows()])
    params = sorted(column for column in frame.columns if column.startswith("param_"))
    features = [column for column in frame.columns if column.startswith("feature_")]
    optional = [column for column in _OPTIONAL if frame[column].notna().any()]

    return frame[[*_SETTING, *params, *features, *_OUTCOME, *optional]].copy()


def _cells(row: Row, winner_keys: set[str]) -> dict[str, Any]:
    cells = vars(row) | {"class": row.cls}
    cells |= {f"param_{name}": value for name, value in row.params.items()}
    cells |= {f"feature_{name}": value for name, value in row.features.items()}

    is_of_a_winner = row.phase == TEST and row.label == "tuned"
    if is_of_a_winner and winner_keys and row.key not in winner_keys:
        cells["label"] = "superseded"  # by the winner that raising `runs` gave

    return cells
