"""Our own runs.csv as a portfolio. It holds its features, and tells methods apart by label."""

import json
import warnings

import numpy as np
import pandas as pd

from cmsa.methods import resolve
from instances.files.decimals import is_number
from instances.files.errors import Argument, InputError, at
from instances.files.sheets import Sheet
from tuner.nrp.selection.early_scores import EARLY_COLUMNS
from tuner.nrp.selection.portfolios import NrpPortfolio, Setting
from tuner.nrp.selection.scenario import NRP_FEATURES, NrpScenario
from tuner.selection.scenario import Floats, Mask
from tuner.selection.tables.cells import read_numbers
from tuner.selection.tables.runs import RunTable

_CASE_COLUMNS = ["instance", *NRP_FEATURES]
_INSTANCE_FEATURES = [name for name in NRP_FEATURES if name != "time"]
_PARAMETER_PREFIX = "param_"


def nrp_portfolio(table: RunTable, minimize: bool) -> NrpPortfolio:
    """Of the cases on which at least two methods have a score."""
    _check_is_measurement(table.sheet, minimize)

    runs = _usable_runs(table)
    by_label = {str(label): label_runs for label, label_runs in runs.groupby("label")}

    with at(table.sheet.name):
        for label, label_runs in by_label.items():
            if label_runs["method"].nunique() > 1:
                raise InputError(f"the label {label!r} stands for several methods")

        scenario = nrp_scenario(runs).trainable_part()

    settings = {label: _setting(label_runs, scenario) for label, label_runs in by_label.items()}
    return NrpPortfolio(scenario, settings)


def nrp_scenario(runs: pd.DataFrame) -> NrpScenario:
    """From the columns instance, label, score, seconds and `NRP_FEATURES`. Repeats are averaged."""
    scores = runs.pivot_table("score", index=_CASE_COLUMNS, columns="label")
    seconds = runs.pivot_table("seconds", index=_CASE_COLUMNS, columns="label")
    cases = scores.index.to_frame(index=False)

    early_scores = None
    if set(EARLY_COLUMNS) <= set(runs.columns):
        tables = [runs.pivot_table(each, _CASE_COLUMNS, "label") for each in EARLY_COLUMNS]
        early_scores = np.dstack([table.reindex_like(scores).to_numpy(float) for table in tables])

    return NrpScenario(
        instances=list(cases["instance"]),
        feature_names=list(NRP_FEATURES),
        features=cases[list(NRP_FEATURES)].to_numpy(dtype=float),
        methods=list(scores.columns),
        scores=scores.to_numpy(dtype=float),
        seconds=seconds.to_numpy(dtype=float),
        early_scores=early_scores,
    )


def _check_is_measurement(sheet: Sheet, minimize: bool) -> None:
    if not sheet.columns("feature_n"):
        cause = "has no features of its own, so give them with "
        raise InputError(f"{sheet.name}: {cause}", Argument("features"))

    if minimize:
        cause = "our own runs are maximised, so leave out "
        raise InputError(f"{sheet.name}: {cause}", Argument("minimize"))

    if "train" in sheet.texts("phase"):
        cause = "holds the runs of `tune`; a selector learns from those of `measure`"
        raise InputError(f"{sheet.name}: {cause}")


def _usable_runs(table: RunTable) -> pd.DataFrame:
    """Those with a score, with the columns for `nrp_scenario`, and their methods and parameters."""
    sheet = table.sheet

    runs = table.to_frame()
    runs[_INSTANCE_FEATURES] = _instance_features(sheet)
    runs[["time", "seconds"]] = _limits_and_spending(sheet)
    runs["label"] = sheet.texts("label")
    runs["params"] = _params_as_json(sheet, table.methods)
    if all(sheet.columns(column) for column in EARLY_COLUMNS):
        runs[list(EARLY_COLUMNS)] = read_numbers(sheet, list(EARLY_COLUMNS))

    is_auto = runs["label"] == "auto"
    if is_auto.any():
        doubt = "the runs of auto are left out, since it is itself a selector"
        warnings.warn(f"{sheet.name}: {doubt}", stacklevel=1)

    return runs[~is_auto & runs["score"].notna()]


def _instance_features(sheet: Sheet) -> Floats:
    headers = [f"feature_{name}" for name in _INSTANCE_FEATURES]
    values = read_numbers(sheet, headers, blanks=())

    _refuse_cells(sheet, headers, values, is_bad=values < 0)
    return values


def _limits_and_spending(sheet: Sheet) -> Floats:
    """Each run's limit and what it spent: in work where it was counted, and else in seconds."""
    is_counted = np.zeros(len(sheet.rows), dtype=bool)
    if sheet.columns("work"):
        column = sheet.column("work")
        is_counted[:] = [bool(row[column]) for row in sheet.rows]

    is_timed = ~is_counted

    values = np.empty((len(sheet.rows), 2))
    if is_timed.any():
        values[is_timed] = _checked_spending(sheet, ["time", "seconds"], is_timed)
    if is_counted.any():
        values[is_counted] = _checked_spending(sheet, ["work", "work_spent"], is_counted)

    return values


def _checked_spending(sheet: Sheet, headers: list[str], applies: Mask) -> Floats:
    """The columns of a limit and of its spending, in the rows to which they apply."""
    values = read_numbers(sheet, headers)
    limits, spent = values.T
    is_sound = np.column_stack([limits > 0, spent >= 0])

    _refuse_cells(sheet, headers, values, is_bad=~is_sound & applies[:, np.newaxis])
    return values[applies]


def _refuse_cells(sheet: Sheet, headers: list[str], values: Floats, is_bad: Mask) -> None:
    """Name the first bad cell, if there is one."""
    if not is_bad.any():
        return

    row, column = np.argwhere(is_bad)[0]
    value = values[row, column]
    cause = "is empty" if np.isnan(value) else f"cannot be {value:g}"
    raise sheet.error(row, f"the {headers[column]} {cause}")


def _params_as_json(sheet: Sheet, methods: list[str]) -> list[str]:
    """Each row's parameters, as text that can be grouped and sorted."""
    columns = {
        header.removeprefix(_PARAMETER_PREFIX): column
        for column, header in enumerate(sheet.headers)
        if header.startswith(_PARAMETER_PREFIX)
    }

    cells = _with_plain_numbers(sheet, list(columns.values()))

    texts = []
    for row, method in enumerate(methods):
        given = {name: cell for name, cell in zip(columns, cells[row], strict=True) if cell}

        with at(sheet.place(row)):
            texts.append(json.dumps(resolve(method, given)))

    return texts


def _with_plain_numbers(sheet: Sheet, columns: list[int]) -> list[list[str]]:
    """These columns' cells, row by row, with numbers as Python spells them and words as written."""
    distinct = {cells[column] for cells in sheet.rows for column in columns}
    words = {cell.lower() for cell in distinct if not is_number(cell)}

    # The seconds always have decimals, so they show the file's mark where a parameter does not.
    numbers = sheet.numbers([*columns, *sheet.columns("seconds")], blanks=words | {""})

    rows = []
    for cells, row_numbers in zip(sheet.rows, numbers, strict=True):
        pairs = zip(columns, row_numbers, strict=False)
        rows.append([cells[column] if number is None else str(number) for column, number in pairs])

    return rows


def _setting(runs: pd.DataFrame, scenario: NrpScenario) -> Setting:
    """What the label of these runs stood for on each of the scenario's cases."""
    cases = pd.MultiIndex.from_arrays([scenario.instances, *scenario.features.T])
    texts = runs.groupby(_CASE_COLUMNS)["params"].first().reindex(cases)

    variants = sorted(texts.dropna().unique())
    number_of = {text: number for number, text in enumerate(variants)}

    return Setting(
        method=runs["method"].iloc[0],
        variants=[json.loads(text) for text in variants],
        by_case=[number_of.get(text) for text in texts],
    )
