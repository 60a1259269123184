"""Building a selector from a table of runs."""

import os
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from instances.files.argument_types import checks_types
from instances.files.errors import Argument, InputError, at
from tuner.nrp.selection.files import StoredSelector
from tuner.nrp.selection.portfolios import ForeignPortfolio, Portfolio
from tuner.nrp.selection.runs import nrp_portfolio
from tuner.nrp.selection.selector import Selector
from tuner.selection.assessment import NEIGHBOURS, Assessment
from tuner.selection.missing_runs import is_seldom_run
from tuner.selection.models.training import TrainingSet
from tuner.selection.neighbours.forest import Forest
from tuner.selection.neighbours.growing import grow_forest
from tuner.selection.scenario import Floats, Scenario
from tuner.selection.tables.aslib import AslibFolder
from tuner.selection.tables.cells import TableSource, name_of
from tuner.selection.tables.folds import read_folds
from tuner.selection.tables.frames import sheet_of
from tuner.selection.tables.measured import is_own_measurement, measured_scenario
from tuner.selection.tables.runs import read_runs, scenario_of
from tuner.selection.validation import OUTER_FOLDS, assess, random_folds

_SEED = 1


@checks_types()
def train(
    runs: str | Path | pd.DataFrame,
    *,
    features: str | Path | pd.DataFrame | None = None,
    folds: str | Path | pd.DataFrame | None = None,
    minimize: bool = False,
) -> Selector:
    """Learn which method to use where.

    Models are judged by cross-validation. Where none earns its place, the selector always answers
    the single best solver.

    Each table is a CSV file, a workbook or a DataFrame, whose named index counts as a column.

    Args:
        runs: The runs.csv of `measure`, or the folder of an ASlib scenario. Or with `features`,
            any table of `instance,method,score`, or of `instance` and a column for each method.
            Repeated runs are averaged.
        features: A table of `instance,<feature>,...`. An empty cell is a missing value.
        folds: A table of `instance,fold`; by default an ASlib scenario's, or else ten random ones.
        minimize: Whether lower scores are better. A measurement and ASlib say so themselves.

    Returns:
        The selector. Its `assessment` says how good it is, and `save` keeps it.

    Raises:
        InputError: If a table is bad, or has fewer than two methods or two instances to compare.

    Example:
        Made-up gaps to the optimum, of two solvers on tours of 20 to 4,400 cities:

        >>> import tuner
        >>> selector = tuner.train(
        ...     "examples/selector/runs.csv",
        ...     features="examples/selector/features.csv",
        ...     folds="examples/selector/folds.csv",
        ...     minimize=True,
        ... )
        >>> selector.assessment.beats_best_single
        True
        >>> [selector.choose({"cities": cities}).method for cities in (30, 3000)]
        ['exact', 'annealing']
    """
    feature_table = None if features is None else _source("features", features)
    fold_table = None if folds is None else _source("folds", folds)

    if not isinstance(runs, pd.DataFrame) and os.path.isdir(runs):  # noqa: PTH112
        return _train_on_aslib(Path(runs), feature_table, fold_table, minimize)

    run_table = _source("runs", runs)
    portfolio = _read_portfolio(run_table, feature_table, minimize)

    scenario = portfolio.scenario
    _warn_of_seldom_run(scenario, name_of(run_table))

    assessments = [_assess(scenario, fold_table)]
    for methods in portfolio.subsets():
        assessments.append(_assess(scenario.among(methods), fold_table))

    return _selector(portfolio, assessments)


def _train_on_aslib(
    folder: Path, features: TableSource | None, folds: TableSource | None, minimize: bool
) -> Selector:
    aslib = AslibFolder(folder)
    if features is not None:
        cause = "an ASlib folder has its own features; leave out "
        raise InputError(f"{folder}: {cause}", Argument("features"))

    whole = aslib.scenario()
    if minimize and not whole.minimize:
        raise InputError(f"{folder}: its score is maximised; leave out ", Argument("minimize"))

    with at(str(folder)):
        scenario = whole.trainable_part()
    _warn_of_seldom_run(scenario, str(folder))

    assessment = _assess(scenario, folds or aslib.folds(), aslib.surcharges(scenario))
    return _selector(ForeignPortfolio(scenario), [assessment])


def _selector(portfolio: Portfolio, assessments: list[Assessment]) -> Selector:
    forests = [_forest_for(portfolio.scenario, assessment) for assessment in assessments]
    return Selector(StoredSelector(portfolio, assessments, _SEED, forests))


def _forest_for(scenario: Scenario, assessment: Assessment) -> Forest | None:
    """Only the neighbours' trees are kept. Another family is fitted again when it is asked."""
    if assessment.family != NEIGHBOURS or not assessment.is_model_used:
        return None

    return grow_forest(TrainingSet(scenario.among(assessment.methods), _SEED))


def _source(name: str, table: str | Path | pd.DataFrame) -> TableSource:
    if isinstance(table, pd.DataFrame):
        return sheet_of(table, str(Argument(name)))

    return table


def _read_portfolio(runs: TableSource, features: TableSource | None, minimize: bool) -> Portfolio:
    table = read_runs(runs, may_be_wide=features is not None)

    if is_own_measurement(table.sheet):
        scenario = measured_scenario(table, features, minimize)
    elif features is not None:
        scenario = scenario_of(table, features, minimize)
    else:
        return nrp_portfolio(table, minimize)

    with at(name_of(runs)):
        return ForeignPortfolio(scenario.trainable_part())


def _warn_of_seldom_run(scenario: Scenario, place: str) -> None:
    for column in np.flatnonzero(is_seldom_run(scenario.scores)):
        runs = np.count_nonzero(~np.isnan(scenario.scores[:, column]))
        warnings.warn(
            f"{place}: the method {scenario.methods[column]!r} has a score in only {runs} of "
            f"{len(scenario.instances)} cases; on the others it counts as the worst",
            stacklevel=1,
        )


def _assess(
    scenario: Scenario, fold_table: TableSource | None, surcharges: Floats | None = None
) -> Assessment:
    if fold_table:
        folds = read_folds(fold_table, scenario.instances)
    else:
        folds = random_folds(scenario.instances, OUTER_FOLDS, _SEED)

    return assess(scenario, folds, _SEED, surcharges)
