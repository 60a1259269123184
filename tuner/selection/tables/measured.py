"""The runs.csv of a measurement of users' own solvers, which says what its scores mean."""

from dataclasses import replace

from instances.files.errors import Argument, InputError, unknown
from instances.files.sheets import Sheet
from tuner.selection.scenario import Scenario
from tuner.selection.tables.cells import MISSING, TableSource, composed, name_of, read_numbers
from tuner.selection.tables.features import FeatureTable, read_features
from tuner.selection.tables.runs import RunTable, joined
from tuner.selection.tables.statuses import with_failures_last
from tuner.study.direction import Direction

_FEATURE_PREFIX = "feature_"


def is_own_measurement(sheet: Sheet) -> bool:
    return all(sheet.columns(header) for header in ("phase", "label", "direction"))


def measured_scenario(
    runs: RunTable, feature_table: TableSource | None, minimize: bool
) -> Scenario:
    """Its methods are its labels. A `feature_table` stands in place of its own features."""
    sheet = runs.sheet

    is_minimised = _direction_of(sheet) is Direction.MINIMIZE
    if minimize and not is_minimised:
        raise InputError(f"{sheet.name}: its score is maximised; leave out ", Argument("minimize"))

    scores = with_failures_last(sheet, runs.scores, is_minimised)
    runs = replace(runs, methods=composed(sheet.texts("label")), scores=scores)

    if feature_table is None:
        return joined(runs, _own_features(runs), sheet.name, is_minimised)

    return joined(runs, read_features(feature_table), name_of(feature_table), is_minimised)


def _direction_of(sheet: Sheet) -> Direction:
    names = [text.lower() for text in sheet.texts("direction")]
    known = [direction.value for direction in Direction]

    for row, name in enumerate(names):
        if name not in known:
            raise sheet.error(row, unknown("direction", name, known))
        if name != names[0]:
            raise sheet.error(row, f"the direction is {name}, but the first run's is {names[0]}")

    return Direction(names[0])


def _own_features(runs: RunTable) -> FeatureTable:
    sheet = runs.sheet
    titles = [title for title in sheet.titles if title.lower().startswith(_FEATURE_PREFIX)]
    if not titles:
        cause = "has no features of its own, so give them with "
        raise InputError(f"{sheet.name}: {cause}", Argument("features"))

    names = [title[len(_FEATURE_PREFIX) :] for title in titles]
    return FeatureTable(names, runs.instances, read_numbers(sheet, titles, MISSING))
