"""What every study file for `measure` has, whoever's methods it runs."""

import warnings
from collections.abc import Sequence

from instances.files.tables import Table
from tuner.execution.definitions import Changes, Definition
from tuner.measuring.batches import MAX_RUNS

KIND = "measure"
FEATURES_NOTE = "features"  # of a user's own instances
OWN_KEYS = ("command", "python", "study")  # any of these makes a method the user's own
_TUNING_KEYS = ("runs", "test_seeds")


def has_own_methods(study: Table) -> bool:
    tables = [study.table("target", {}), *study.tables("method", [])]
    return "space" not in study and any(key in table for table in tables for key in OWN_KEYS)


def is_of_own_solvers(definition: Definition) -> bool:
    """Only such a measurement stores a direction, since our methods always maximise."""
    return "direction" in definition


def check_keys(study: Table, *own_keys: str) -> None:
    if "space" in study and "method" not in study:
        raise study.error(
            "has a [space] and no [[method]] tables, so it is a study for `cmsa-tuner tune`"
        )

    study.allow("name", "seed", "repeats", "target", "method", "class", *own_keys, *_TUNING_KEYS)

    for key in _TUNING_KEYS:
        if key in study:
            advice = "`repeats` is the number of seeds for each case"
            warnings.warn(f"{study.place}: measure ignores {key}; {advice}", stacklevel=1)


def check_labels(study: Table, labels: list[str]) -> None:
    for label in labels:
        if labels.count(label) > 1:
            raise study.error(f"two methods have the label {label!r}; give each its own")


def read_repeats(study: Table, runs_each: int) -> int:
    repeats = study.get("repeats", int, 1, least=1)
    if repeats * runs_each > MAX_RUNS:
        raise study.error(f"asks for more than {MAX_RUNS:,} runs")

    return repeats


def instance_keys(cls: Table) -> list[str]:
    """`train` and `test` are read too, so that a tuning study's classes can be pasted in."""
    return [key for key in ("instances", "train", "test") if key in cls] or ["instances"]


def allowed_changes(replaced: Sequence[str]) -> Changes:
    """The file lists all that the folder holds, so it may gain methods and cases and lose none."""
    return Changes(growing=("method", "cases"), replaced=tuple(replaced))
