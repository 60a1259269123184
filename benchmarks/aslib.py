"""`train` beside a plain forest, on five ASlib scenarios with their own folds."""

import warnings
from pathlib import Path
from statistics import fmean

import numpy as np
from sklearn.ensemble import ExtraTreesRegressor
from sklearn.impute import SimpleImputer
from sklearn.pipeline import make_pipeline

from benchmarks.harness import parse_options, print_markdown
from tuner.selection.assessment import Assessment
from tuner.selection.models.families import FAMILIES
from tuner.selection.scenario import Floats, Scenario
from tuner.selection.tables.aslib import AslibFolder
from tuner.selection.tables.folds import read_folds
from tuner.selection.tables.runs import read_runs, scenario_of
from tuner.selection.validation import Folds, assess, assess_choices
from tuner.wording import ABSENT

_AS_TABLES = ("CPMP-2015", "MAXSAT12-PMS")
_AS_PUBLISHED = ("CSP-Minizinc-Obj-2016", "MIP-2016", "SAT18-EXP")
_SEED = 1  # that of `train`
_FOREST_SEEDS = (1, 2, 3)


def main() -> None:
    data = parse_options(__doc__).data
    if data is None:
        raise SystemExit("--data must name the folder of public data")

    rows = []
    for name in (*_AS_TABLES, *_AS_PUBLISHED):
        with warnings.catch_warnings(action="ignore"):
            rows.append([name, *_cells(*_read(data / "aslib" / name))])

    alone = [f"{family} alone" for family in FAMILIES]
    print_markdown(["scenario", "`train` (95 % interval)", "plain forest", *alone], rows)


def _read(folder: Path) -> tuple[Scenario, Folds, Floats | None]:
    """The scenario, its folds, and what its features cost."""
    if folder.name in _AS_TABLES:
        scenario = scenario_of(read_runs(folder / "runs.csv"), folder / "features.csv", True)
        return scenario, read_folds(folder / "folds.csv", scenario.instances), None

    aslib = AslibFolder(folder)
    scenario = aslib.scenario().trainable_part()

    fold_table = aslib.folds()
    assert fold_table is not None
    return scenario, read_folds(fold_table, scenario.instances), aslib.surcharges(scenario)


def _cells(scenario: Scenario, folds: Folds, surcharges: Floats | None) -> list[str]:
    ours = assess(scenario, folds, _SEED, surcharges)
    low, high = ours.gap_closed_interval or (np.nan, np.nan)

    forests = [
        assess_choices(scenario, _plain_forest(scenario, folds, seed), _SEED, surcharges)
        for seed in _FOREST_SEEDS
    ]
    return [
        f"{_gap_closed(ours, ours.selector_regret)} ({_points(low)} to {_points(high)})",
        _gap_closed(ours, fmean(forest.selector_regret for forest in forests)),
        *(_gap_closed(ours, ours.family_regrets.get(family)) for family in FAMILIES),
    ]


def _plain_forest(scenario: Scenario, folds: Folds, seed: int) -> Floats:
    """Each case's regrets, by scikit-learn's default extra trees on the other folds."""
    predicted = np.zeros_like(scenario.scores)

    for fold in np.unique(folds):
        training = scenario.of_cases(folds != fold)
        forest = ExtraTreesRegressor(random_state=seed)

        model = make_pipeline(SimpleImputer(strategy="median"), forest)
        model.fit(training.features, training.regrets)
        predicted[folds == fold] = model.predict(scenario.features[folds == fold])

    return predicted


def _gap_closed(assessment: Assessment, regret: float | None) -> str:
    return ABSENT if regret is None else _points(1 - regret / assessment.best_single_regret)


def _points(share: float) -> str:
    return f"{100 * share:.1f}".replace("-", "−")


if __name__ == "__main__":
    main()
