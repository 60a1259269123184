"""Write the package's tuned parameters from the committed studies.

Each class gets its winner where that held, and otherwise the default.
"""

import argparse
import json
from pathlib import Path
from typing import Any

import pandas as pd

from tuner.execution.folders import open_for_reading
from tuner.nrp.shipped import WINNER_FILES
from tuner.search.records import ClassRecord, class_records

STUDIES = Path(__file__).parents[1] / "studies/results"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=list(WINNER_FILES))
    method = parser.parse_args().method

    text = json.dumps(shipped_document(method), indent=1)
    WINNER_FILES[method].write_text(text + "\n")


def shipped_document(method: str) -> dict[str, Any]:
    """A winner holds if it is behind the default neither on its test nor at a minute."""
    document: dict[str, Any] = json.loads((tuning_folder(method) / "best.json").read_text())
    default = tuning_records(method)[0].space.default
    confirmed_gains = gains_at_a_minute(method)

    classes = document["classes"]
    for name, entry in classes.items():
        fell_behind = entry["recommended"] == "default" and not entry["is_default"]
        if fell_behind or confirmed_gains[name] < 0:
            classes[name] = {"params": default, "is_default": True, "features": entry["features"]}

    return document


def gains_at_a_minute(method: str) -> pd.Series:
    """Each class's winner over the default, as a fraction, in the study that confirms them."""
    runs = pd.read_csv(STUDIES / f"confirm-{method}/runs.csv")
    means = runs.pivot_table("score", "class", "label")
    return means.tuned / means.default - 1


def tuning_folder(method: str) -> Path:
    return STUDIES / f"tuned-{method}"


def tuning_records(method: str) -> list[ClassRecord]:
    with open_for_reading(tuning_folder(method)) as store:
        return class_records(store)


if __name__ == "__main__":
    main()
