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

# By method. Each name stands for two studies: tuned-<name>, and confirm-<name>.
SOURCES = {"cmsa": ["flow"], "guided": ["guided", "dense"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=list(SOURCES))
    method = parser.parse_args().method

    text = json.dumps(shipped_document(method), indent=1)
    WINNER_FILES[method].write_text(text + "\n")


def shipped_document(method: str) -> dict[str, Any]:
    """The first study's best.json, with the classes of all."""
    document, *others = map(_with_held_winners, SOURCES[method])
    for other in others:
        document["classes"] |= other["classes"]

    return document


def confirmed_gains(name: str) -> pd.Series:
    """Each class's winner over the default, as a fraction, in the study that confirms them."""
    runs = pd.read_csv(STUDIES / f"confirm-{name}/runs.csv")
    means = runs.pivot_table("score", "class", "label")
    return means.tuned / means.default - 1


def tuning_folder(name: str) -> Path:
    return STUDIES / f"tuned-{name}"


def tuning_records(name: str) -> list[ClassRecord]:
    with open_for_reading(tuning_folder(name)) as store:
        return class_records(store)


def _with_held_winners(name: str) -> dict[str, Any]:
    """A winner holds if it is behind the default neither on its test nor when confirmed."""
    document: dict[str, Any] = json.loads((tuning_folder(name) / "best.json").read_text())
    default = tuning_records(name)[0].space.default
    gains = confirmed_gains(name)

    classes = document["classes"]
    for cls, entry in classes.items():
        fell_behind = entry["recommended"] == "default" and not entry["is_default"]
        if fell_behind or gains.get(cls, 0) < 0:
            classes[cls] = {"params": default, "is_default": True, "features": entry["features"]}

    return document


if __name__ == "__main__":
    main()
