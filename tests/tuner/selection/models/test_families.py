"""The contract that every family of model keeps, and how to add one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.neighbors import KNeighborsRegressor

from tests.conftest import ROOT
from tests.tuner.selection.planted import scenario_of
from tuner import Selector, train
from tuner.selection.models import families
from tuner.selection.models.families import FAMILIES, families_for, family_named, family_names
from tuner.selection.models.training import TrainingSet

# Each method is best where the first feature is near its home.
HOMES = np.array([0.1, 0.5, 0.9])
AT_HOME = np.column_stack([HOMES, np.full(3, 0.5)])


def homes_scenario(gaps=0.0, scale=1.0):
    rng = np.random.default_rng(1)
    features = rng.random((120, 2))
    losses = scale * np.abs(features[:, [0]] - HOMES)

    features[rng.random(120) < gaps, 1] = np.nan
    losses[rng.random(120) < gaps, 0] = np.nan
    return scenario_of(features, losses)


def fitted(family, scenario):
    return family_named(family)(TrainingSet(scenario, seed=1, trees=30))


@pytest.mark.parametrize("family", family_names())
class TestEveryFamily:
    @pytest.mark.parametrize(("gaps", "scale"), [(0, 1), (0.1, 1), (0, 1e-9)])
    def test_prefers_each_method_at_its_home(self, family, gaps, scale):
        preferences = fitted(family, homes_scenario(gaps, scale)).preferences(AT_HOME)

        assert preferences.shape == (3, 3)
        assert preferences.argmin(axis=1).tolist() == [0, 1, 2]

    def test_is_the_same_when_fitted_again(self, family):
        first = fitted(family, homes_scenario())
        second = fitted(family, homes_scenario())

        assert_array_equal(first.preferences(AT_HOME), second.preferences(AT_HOME))

    def test_answers_a_row_alone_as_among_others(self, family):
        model = fitted(family, homes_scenario())

        assert_allclose(model.preferences(AT_HOME[:1]), model.preferences(AT_HOME)[:1])

    def test_answers_missing_and_unmeasured_features(self, family):
        queries = np.array([[np.nan, np.nan], [1e9, -1e9]])

        assert np.isfinite(fitted(family, homes_scenario()).preferences(queries)).all()

    def test_fits_one_case_on_which_all_methods_tie(self, family):
        model = fitted(family, scenario_of([[1, np.nan]], [[3, 3, 3]]))

        assert model.preferences(AT_HOME).argmin(axis=1).tolist() == [0, 0, 0]

    def test_says_whether_it_suits_a_scenario(self, family):
        assert family_named(family).suits(homes_scenario()) in (True, False)


@pytest.mark.parametrize(
    ("cases", "methods", "unsuited"),
    [
        (4000, 12, set()),
        (4000, 13, {"pairwise", "blend"}),
        (4001, 12, {"kernel", "blend"}),
    ],
)
def test_families_that_grow_quadratically_leave_large_scenarios(cases, methods, unsuited):
    scenario = scenario_of(np.zeros((cases, 1)), np.zeros((cases, methods)))

    assert set(FAMILIES) - set(families_for(scenario)) == unsuited


class NearestModel:
    """A new family: the losses of the nearest case."""

    def __init__(self, training):
        self._training = training
        self._neighbours = KNeighborsRegressor(1).fit(training.quantiles, training.losses)

    @classmethod
    def suits(cls, scenario):
        return True

    def preferences(self, features):
        return self._neighbours.predict(self._training.quantiles_of(features))


def test_a_class_and_one_line_add_a_family(monkeypatch, tmp_path):
    monkeypatch.setattr(families, "FAMILIES", {"nearest": f"{__name__}:NearestModel", **FAMILIES})
    tables = {
        name: ROOT / f"examples/selector/{name}.csv" for name in ("runs", "features", "folds")
    }

    train(**tables, minimize=True).save(tmp_path / "selector.json")
    selector = Selector.load(tmp_path / "selector.json")
    choice = selector.choose({"cities": 30, "clustering": 0.5})

    assert selector.assessment.family == "nearest"
    assert (choice.method, choice.is_fallback) == ("exact", False)
