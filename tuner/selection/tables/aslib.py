"""A scenario folder of ASlib, the algorithm selection library (Bischl and others, 2016)."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from instances.files.errors import InputError
from instances.files.sheets import Sheet
from tuner.selection.scenario import Floats, Scenario
from tuner.selection.tables.arff import read_arff
from tuner.selection.tables.aslib_description import read_description
from tuner.selection.tables.cells import composed, read_numbers
from tuner.selection.tables.features import FeatureTable
from tuner.selection.tables.runs import RunTable, joined
from tuner.selection.tables.statuses import with_failures_last

_PENALTY = 10  # times the cut-off, for a run that solves nothing: PAR10
_MISSING = ("?", "", "na", "nan")
_INSTANCE = "instance_id"


class AslibFolder:
    def __init__(self, folder: Path) -> None:
        if not (folder / "description.txt").is_file():
            cause = "is a folder, and lacks an ASlib scenario's description.txt"
            raise InputError(f"{folder}: {cause}; for a measurement, name its runs.csv")

        self._folder = folder
        self._description = read_description(folder / "description.txt")

    def scenario(self) -> Scenario:
        """Of the first performance measure, and the features of the default steps."""
        sheet = read_arff(self._folder / "feature_values.arff")
        values = _by_instance(sheet, self._description.features)
        features = FeatureTable(list(values.columns), list(values.index), values.to_numpy())

        return joined(self._runs(), features, sheet.name, self._description.minimize)

    def folds(self) -> Sheet | None:
        """Those of the first repetition, as a table of `instance,fold`."""
        sheet = self._optional("cv.arff")
        if sheet is None:
            return None

        repetitions = read_numbers(sheet, ["repetition"], blanks=())[:, 0]
        kept = np.flatnonzero(repetitions == repetitions.min()).tolist()
        columns = [sheet.column(_INSTANCE), sheet.column("fold")]

        return replace(
            sheet,
            titles=["instance", "fold"],
            rows=[[sheet.rows[row][column] for column in columns] for row in kept],
            lines=[sheet.lines[row] for row in kept],
        )

    def surcharges(self, scenario: Scenario) -> Floats | None:
        """What computing the features adds to each run's score; None where they cost nothing.

        They can push a run past the cut-off, or solve the instance on the way.
        """
        cutoff = self._description.cutoff
        sheet = None if cutoff is None else self._optional("feature_costs.arff")
        if cutoff is None or sheet is None:
            return None

        by_step = _by_instance(sheet, self._description.steps).reindex(scenario.instances)
        costs = by_step.sum(axis=1).to_numpy()[:, np.newaxis]

        is_presolved = np.isin(scenario.instances, self._presolved())[:, np.newaxis]
        seconds = costs + np.where(is_presolved, 0, scenario.scores)
        charged = np.where(seconds > cutoff, _PENALTY * cutoff, seconds)

        # A mean over repetitions may be past the cut-off with only a part of the penalty in it.
        is_penalised = ~is_presolved & (scenario.scores > cutoff)
        charged = np.where(is_penalised, scenario.scores, charged)

        return np.maximum(charged, -scenario.best_scores) - scenario.scores

    def _runs(self) -> RunTable:
        description = self._description
        sheet = read_arff(self._folder / "algorithm_runs.arff")
        scores = read_numbers(sheet, [description.measure], _MISSING)[:, 0]
        if np.isnan(scores).all():
            raise InputError(f"{sheet.name}: every {description.measure} is missing")

        if description.cutoff is None:
            scores = with_failures_last(sheet, scores, description.minimize)
        else:
            is_ok = np.array([status.lower() == "ok" for status in sheet.texts("runstatus")])
            is_unsolved = ~is_ok | (scores > description.cutoff)
            scores = np.where(is_unsolved, _PENALTY * description.cutoff, scores)

        instances = composed(sheet.texts(_INSTANCE))
        return RunTable(sheet, instances, composed(sheet.texts("algorithm")), scores)

    def _presolved(self) -> list[str]:
        sheet = self._optional("feature_runstatus.arff")
        if sheet is None:
            return []

        instances = []
        for step in self._description.steps:
            statuses = zip(sheet.texts(_INSTANCE), sheet.texts(step), strict=True)
            instances += [name for name, status in statuses if status.lower() == "presolved"]

        return composed(instances)

    def _optional(self, file_name: str) -> Sheet | None:
        path = self._folder / file_name
        return read_arff(path) if path.exists() else None


def _by_instance(sheet: Sheet, headers: Sequence[str]) -> pd.DataFrame:
    """Those columns, with repetitions averaged."""
    numbers = read_numbers(sheet, list(headers), _MISSING)
    frame = pd.DataFrame(numbers, index=composed(sheet.texts(_INSTANCE)), columns=list(headers))
    return frame.groupby(level=0).mean()
