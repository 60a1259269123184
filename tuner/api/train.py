"""Building a selector from a table of runs."""

from pathlib import Path

from instances.files.errors import at
from tuner.nrp.selection.portfolios import ForeignPortfolio, Portfolio
from tuner.nrp.selection.runs import nrp_portfolio
from tuner.nrp.selection.selector import Selector
from tuner.selection.assessment import Assessment
from tuner.selection.scenario import Scenario
from tuner.selection.tables.folds import read_folds
from tuner.selection.tables.runs import read_runs, scenario_of
from tuner.selection.validation import OUTER_FOLDS, assess, random_folds

_SEED = 1


def train(
    runs: str | Path,
    *,
    features: str | Path | None = None,
    folds: str | Path | None = None,
    minimize: bool = False,
) -> Selector:
    """Learn which method to use where.

    Families of model are compared by nested cross-validation. The selector uses the best of them
    only if that beats the single best solver, and otherwise always answers that method.

    Args:
        runs: The runs.csv of `measure`, or with `features` any table of `instance,method,score`.
            Repeated runs are averaged.
        features: A table of `instance,<feature>,...`. An empty cell is a missing value.
        folds: A table of `instance,fold`; by default, ten random folds.
        minimize: Whether lower scores are better. It needs `features`.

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
    portfolio = _read_portfolio(runs, features, minimize)

    scenario = portfolio.scenario
    assessments = [_assess(scenario, folds)]
    for methods in portfolio.subsets():
        assessments.append(_assess(scenario.among(methods), folds))

    return Selector(portfolio, assessments, _SEED)


def _read_portfolio(runs: str | Path, features: str | Path | None, minimize: bool) -> Portfolio:
    table = read_runs(runs)
    if features is None:
        return nrp_portfolio(table, minimize)

    scenario = scenario_of(table, features, minimize)
    with at(str(runs)):
        return ForeignPortfolio(scenario.trainable_part())


def _assess(scenario: Scenario, folds_path: str | Path | None) -> Assessment:
    if folds_path:
        folds = read_folds(folds_path, scenario.instances)
    else:
        folds = random_folds(scenario.instances, OUTER_FOLDS, _SEED)

    return assess(scenario, folds, _SEED)
