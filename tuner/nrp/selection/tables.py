"""Evidence from CSV files: any table of scores and features, or our own runs.csv."""

import json
import unicodedata
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from cmsa.methods import resolve
from instances.files.errors import InputError, at
from instances.files.sheets import Sheet, fold, read_sheet
from tuner.nrp.selection.selector import Setting
from tuner.selection.evidence import NRP_FEATURES, Evidence, Floats

_MISSING = ("", "?", "na", "n/a", "nan", "null", "#n/a")
_LARGEST = 1e150  # so that a square cannot overflow


def read_evidence(
    runs: str | Path, features: str | Path | None, minimize: bool
) -> tuple[Evidence, dict[str, Setting]]:
    sheet = read_sheet(runs, ["instance", "method", "score"])
    table = pd.DataFrame(
        {column: _composed(sheet.texts(column)) for column in ("instance", "method")}
    )
    table["score"] = _numbers(sheet, [sheet.column("score")], ("",))[:, 0]
    if table.score.isna().all():
        raise InputError(f"{runs}: every score is empty")
    if features is None:
        if not sheet.columns("feature_n"):
            raise InputError(f"{runs}: has no features of its own, so give them with --features")
        if minimize:
            raise InputError(f"{runs}: our own runs are maximised, so leave out --minimize")
        return _own_evidence(sheet, table)
    _warn_of_near_twins(sheet, table.method)
    scores = table.pivot_table("score", "instance", "method")
    names, instances, values = read_features(features)
    row_of = {instance: row for row, instance in enumerate(_composed(instances))}
    for row in np.flatnonzero(~table.instance.isin(row_of))[:1]:
        raise sheet.error(
            row, f"the instance {table.instance[row]!r} has no features in {features}"
        )
    known = values[[row_of[instance] for instance in scores.index]]
    return Evidence(
        list(scores.index), names, known, list(scores.columns), scores.to_numpy(), minimize
    ), {}


def read_features(
    path: str | Path, wanted: Sequence[str] = (), optional: Sequence[str] = ()
) -> tuple[list[str], list[str], Floats]:
    """The features' names, the instances, and a row of values for each."""
    sheet = read_sheet(path, ["instance"])
    names = [name for name in wanted if name not in optional or sheet.columns(name)]
    names = names or [title for title in sheet.titles if fold(title) not in ("instance", "")]
    if not names:
        raise InputError(f"{path}, header: has no feature beside 'instance'")
    return (
        names,
        sheet.distinct_texts("instance"),
        _numbers(sheet, [sheet.column(name) for name in names], _MISSING),
    )


def read_folds(path: str | Path, instances: list[str]) -> np.ndarray:
    sheet = read_sheet(path, ["instance", "fold"])
    fold_of = dict(
        zip(_composed(sheet.distinct_texts("instance")), sheet.texts("fold"), strict=True)
    )
    for instance in instances:
        if instance not in fold_of:
            raise InputError(f"{path}: the instance {instance!r} has no fold")
    names, folds = np.unique([fold_of[instance] for instance in instances], return_inverse=True)
    if len(names) < 2:
        raise InputError(f"{path}: cross-validation needs at least two folds")
    return folds


def _composed(names: list[str]) -> list[str]:
    """A file name listed on macOS spells é as two characters, and a typed one as one."""
    return [unicodedata.normalize("NFC", name) for name in names]


def _warn_of_near_twins(sheet: Sheet, methods: pd.Series) -> None:
    first_spelling: dict[str, str] = {}
    for row, method in methods.drop_duplicates().items():
        if (other := first_spelling.setdefault(method.casefold(), method)) != method:
            problem = (
                f"{method!r} and {other!r} differ only in letter case, and count as two methods"
            )
            warnings.warn(str(sheet.error(row, problem)), stacklevel=1)


def _numbers(sheet: Sheet, columns: list[int], blanks: tuple[str, ...]) -> Floats:
    values = np.array(sheet.numbers(columns, blanks), dtype=float)
    for row, column in np.argwhere(np.abs(values) > _LARGEST)[:1]:
        raise sheet.error(row, f"the {sheet.titles[columns[column]]} is too large")
    return values


def _own_evidence(sheet: Sheet, table: pd.DataFrame) -> tuple[Evidence, dict[str, Setting]]:
    """A case is an instance with its budget and time limit, and methods are told apart by label."""
    if "train" in sheet.texts("phase"):
        raise InputError(
            f"{sheet.name}: holds the runs of `tune`; a selector learns from those of `measure`"
        )

    described = [name for name in NRP_FEATURES if name != "time"]
    columns = [sheet.column(f"feature_{name}") for name in described]
    values = _numbers(sheet, columns, ())
    for row, column in np.argwhere(values < 0)[:1]:
        raise sheet.error(row, f"the feature_{described[column]} cannot be {values[row, column]:g}")

    table[described] = values
    table[["time", "seconds"]] = _limits_and_spending(sheet)
    table["label"], table["params"] = sheet.texts("label"), _params(sheet, list(table.method))
    if (table.label == "auto").any():
        warnings.warn(
            f"{sheet.name}: the runs of auto are left out, since it is itself a selector",
            stacklevel=1,
        )
    table = table[(table.label != "auto") & table.score.notna()]
    evidence = nrp_evidence(table)
    evidence = evidence.cases((~np.isnan(evidence.scores)).sum(axis=1) >= 2)
    cases = pd.MultiIndex.from_arrays([evidence.instances, *evidence.features.T])
    settings = {}
    for label, rows in table.groupby("label"):
        if rows.method.nunique() > 1:
            raise InputError(f"{sheet.name}: the label {label!r} stands for several methods")
        params = rows.groupby(["instance", *NRP_FEATURES]).params.first().reindex(cases)
        variants = sorted(params.dropna().unique())
        by_case = [variants.index(text) if isinstance(text, str) else None for text in params]
        settings[str(label)] = Setting(
            rows.method.iloc[0], [json.loads(text) for text in variants], by_case
        )
    return evidence, settings


def _limits_and_spending(sheet: Sheet) -> Floats:
    """Each run's limit and what it spent of it: in work where it was counted, and else in seconds."""
    is_counted = np.zeros(len(sheet.rows), dtype=bool)
    if sheet.columns("work"):
        column = sheet.column("work")
        is_counted[:] = [bool(row[column]) for row in sheet.rows]

    values = np.empty((len(sheet.rows), 2))
    for headers, applies in (
        (("time", "seconds"), ~is_counted),
        (("work", "work_spent"), is_counted),
    ):
        if applies.any():
            values[applies] = _checked_spending(sheet, headers, applies)

    return values


def _checked_spending(sheet: Sheet, headers: tuple[str, str], applies: np.ndarray) -> Floats:
    """The columns of a limit and of its spending, in the rows to which they apply."""
    values = _numbers(sheet, [sheet.column(header) for header in headers], ("",))
    limits, spent = values.T
    is_sound = np.column_stack([limits > 0, spent >= 0])

    for row, column in np.argwhere(~is_sound & applies[:, None])[:1]:
        value = values[row, column]
        cause = "is empty" if np.isnan(value) else f"cannot be {value:g}"
        raise sheet.error(row, f"the {headers[column]} {cause}")

    return values[applies]


def nrp_evidence(runs: pd.DataFrame) -> Evidence:
    """From our runs, with a column for each feature. Repeated runs are averaged."""
    scores, seconds = (
        runs.pivot_table(column, ["instance", *NRP_FEATURES], "label")
        for column in ("score", "seconds")
    )
    cases = scores.index.to_frame(index=False)
    features = cases[list(NRP_FEATURES)].to_numpy(dtype=float)
    methods = list(scores.columns)
    return Evidence(
        list(cases.instance),
        list(NRP_FEATURES),
        features,
        methods,
        scores.to_numpy(float),
        False,
        seconds.to_numpy(float),
    )


def _params(sheet: Sheet, methods: list[str]) -> list[str]:
    """Each row's parameters, as JSON."""
    columns = {
        header.removeprefix("param_"): index
        for index, header in enumerate(sheet.headers)
        if header.startswith("param_")
    }
    texts = []
    for row, line, method in zip(sheet.rows, sheet.lines, methods, strict=True):
        with at(f"{sheet.name}, line {line}"):
            given = {
                name: row[column].replace(",", ".")
                for name, column in columns.items()
                if row[column]
            }
            texts.append(json.dumps(resolve(method, given)))
    return texts
