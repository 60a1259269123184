"""Write the package's tuned parameters from the committed studies: a winner that held, or else the default."""

import argparse
import json
from pathlib import Path
from typing import Any

import pandas as pd

from tuner.execution.folders import open_for_reading
from tuner.nrp.shipped import WINNER_FILES
from tuner.search.records import class_records

STUDIES = Path(__file__).parents[1] / "studies/results"


def gains_at_a_minute(method: str) -> pd.Series:
    values = pd.read_csv(STUDIES / f"confirm-{method}/runs.csv").pivot_table(
        "score", "class", "label"
    )
    return values.tuned / values.default - 1


def shipped_document(method: str) -> dict[str, Any]:
    """A winner holds where it is not behind the default on a large instance at a minute."""
    document: dict[str, Any] = json.loads((STUDIES / f"tuned-{method}/best.json").read_text())
    with open_for_reading(STUDIES / f"tuned-{method}") as store:
        default = class_records(store)[0].space.default
    confirmed = gains_at_a_minute(method)
    for name, entry in document["classes"].items():
        if confirmed[name] < 0:
            document["classes"][name] = {
                "params": default,
                "is_default": True,
                "features": entry["features"],
            }
    return document


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=list(WINNER_FILES))
    method = parser.parse_args().method
    WINNER_FILES[method].write_text(json.dumps(shipped_document(method), indent=1) + "\n")
