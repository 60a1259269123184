"""A table of `instance,method,score`, and the scenario that it makes with a table of features."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from instances.files.errors import InputError, InputWarning
from instances.files.sheets import Sheet
from tuner.selection.scenario import Floats, Scenario
from tuner.selection.tables.cells import TableSource, as_sheet, composed, name_of, read_numbers
from tuner.selection.tables.features import read_features


@dataclass(frozen=True, eq=False)
class RunTable:
    """Each list has an entry for each row of the sheet."""

    sheet: Sheet
    instances: list[str]
    methods: list[str]
    scores: Floats  # NaN for a run without one

    def to_frame(self) -> pd.DataFrame:
        columns = {"instance": self.instances, "method": self.methods, "score": self.scores}
        return pd.DataFrame(columns)


def read_runs(source: TableSource) -> RunTable:
    sheet = as_sheet(source, ["instance", "method", "score"])
    instances = composed(sheet.texts("instance"))
    methods = composed(sheet.texts("method"))

    scores = read_numbers(sheet, ["score"])[:, 0]
    if np.isnan(scores).all():
        raise InputError(f"{name_of(source)}: every score is empty")

    return RunTable(sheet, instances, methods, scores)


def scenario_of(runs: RunTable, feature_table: TableSource, minimize: bool) -> Scenario:
    """With a case for each instance. Repeated runs are averaged."""
    _warn_of_letter_case(runs)

    features = read_features(feature_table)
    row_of = {instance: row for row, instance in enumerate(composed(features.instances))}
    for row, instance in enumerate(runs.instances):
        if instance not in row_of:
            cause = f"the instance {instance!r} has no features in {name_of(feature_table)}"
            raise runs.sheet.error(row, cause)

    scores = runs.to_frame().pivot_table("score", index="instance", columns="method")
    feature_rows = [row_of[instance] for instance in scores.index]

    return Scenario(
        instances=list(scores.index),
        feature_names=features.names,
        features=features.values[feature_rows],
        methods=list(scores.columns),
        scores=scores.to_numpy(),
        minimize=minimize,
    )


def _warn_of_letter_case(runs: RunTable) -> None:
    first_spellings: dict[str, str] = {}

    for method in dict.fromkeys(runs.methods):
        first = first_spellings.setdefault(method.casefold(), method)
        if first != method:
            doubt = f"{method!r} and {first!r} differ only in letter case, and count as two methods"
            complaint = runs.sheet.error(runs.methods.index(method), doubt)
            warnings.warn(InputWarning(*complaint.parts), stacklevel=1)
