"""A table of runs, long or wide, and the scenario that it makes with a table of features."""

import warnings
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from instances.files.errors import Argument, InputError, InputWarning
from instances.files.headers import fold
from instances.files.sheets import Sheet
from tuner.selection.scenario import Floats, Scenario
from tuner.selection.tables.cells import (
    MISSING,
    TableSource,
    as_sheet,
    composed,
    is_of_text,
    name_of,
    read_numbers,
    titles_beside_instance,
)
from tuner.selection.tables.features import FeatureTable, read_features
from tuner.selection.tables.statuses import with_failures_last

# Columns of numbers that often stand beside the methods' own.
_NOT_METHODS = {
    *("seed", "run", "repeat", "repetition", "fold", "id", "index", "status", "runstatus"),
    *("algorithm", "solver", "time", "runtime", "cost", "value"),
    *("best", "oracle", "vbs", "optimum", "min", "max", "mean", "average", "total", "sum"),
}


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


def read_runs(source: TableSource, *, may_be_wide: bool = False) -> RunTable:
    sheet = as_sheet(source, ["instance", "method", "score"])

    if method_titles := _titles_of_wide_table(sheet):
        if not may_be_wide:
            cause = "has a column for each method, and no features; give them with "
            raise InputError(f"{sheet.name}: {cause}", Argument("features"))

        runs = _from_wide_table(sheet, method_titles)
    else:
        instances = composed(sheet.texts("instance"))
        methods = composed(sheet.texts("method"))
        runs = RunTable(sheet, instances, methods, read_numbers(sheet, ["score"])[:, 0])

    if np.isnan(runs.scores).all():
        raise InputError(f"{name_of(source)}: every score is empty")

    return runs


def scenario_of(runs: RunTable, feature_table: TableSource, minimize: bool) -> Scenario:
    """From anyone's table, whose runs may have a status and whose names may have slips."""
    _warn_of_twins(runs)
    runs = replace(runs, scores=with_failures_last(runs.sheet, runs.scores, minimize))

    return joined(runs, read_features(feature_table), name_of(feature_table), minimize)


def joined(runs: RunTable, features: FeatureTable, features_name: str, minimize: bool) -> Scenario:
    """With a case for each instance. Repeated runs are averaged."""
    row_of = {instance: row for row, instance in enumerate(composed(features.instances))}
    for row, instance in enumerate(runs.instances):
        if instance not in row_of:
            cause = f"the instance {instance!r} has no features in {features_name}"
            raise runs.sheet.error(row, cause)

    scores = runs.to_frame().pivot_table("score", index="instance", columns="method")
    feature_rows = [row_of[instance] for instance in scores.index]

    for method in sorted(set(runs.methods) - set(scores.columns)):
        doubt = f"the method {method!r} has no score, and is left out"
        warnings.warn(f"{runs.sheet.name}: {doubt}", stacklevel=1)

    return Scenario(
        instances=list(scores.index),
        feature_names=features.names,
        features=features.values[feature_rows],
        methods=list(scores.columns),
        scores=scores.to_numpy(),
        minimize=minimize,
    )


def _titles_of_wide_table(sheet: Sheet) -> list[str]:
    """Its methods, if it has a column of scores for each; none, if it may be a long one."""
    if sheet.columns("method") or sheet.columns("score"):
        return []

    titles = titles_beside_instance(sheet)
    texts = [title for title in titles if is_of_text(sheet, title)]
    if len(titles) - len(texts) < 2:
        return []

    for title in titles:
        if fold(title) in _NOT_METHODS or title in texts:
            advice = "remove it, or give the columns instance,method,score"
            raise InputError(f"{sheet.name}, header: {title!r} would count as a method; {advice}")

    return titles


def _from_wide_table(sheet: Sheet, titles: list[str]) -> RunTable:
    """Each row of the sheet stands once for each method, so that messages still find its line."""
    scores = read_numbers(sheet, titles, MISSING)
    repeated = replace(sheet, rows=sheet.rows * len(titles), lines=sheet.lines * len(titles))

    methods = [title for title in titles for _ in sheet.rows]
    instances = repeated.texts("instance")
    return RunTable(repeated, composed(instances), composed(methods), scores.T.ravel())


def _warn_of_twins(runs: RunTable) -> None:
    instances_of = defaultdict(set)
    for instance, method in zip(runs.instances, runs.methods, strict=True):
        instances_of[method].add(instance)

    first_spellings: dict[str, str] = {}
    for method, instances in instances_of.items():
        bare = "".join(filter(str.isalnum, method.casefold()))
        first = first_spellings.setdefault(bare, method)

        if first == method:
            continue
        if first.casefold() == method.casefold():
            difference = "letter case"
        elif instances.isdisjoint(instances_of[first]):  # unlike c and c++, which were compared
            difference = "spaces or punctuation"
        else:
            continue

        doubt = f"{method!r} and {first!r} differ only in {difference}, and count as two methods"
        complaint = runs.sheet.error(runs.methods.index(method), doubt)
        warnings.warn(InputWarning(*complaint.parts), stacklevel=1)
