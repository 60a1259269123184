"""What a study may do with each solver: count its work, and set its parameters."""

import pytest

from tests.conftest import ROOT
from tests.studies import MEASURE, TUNE, written
from tuner import solve
from tuner.api.measure import read_measurement
from tuner.api.tune import read_study
from tuner.nrp.solvers import takes

FIXED = 'params = { solver = "flow", core_size = 0 }\n[space]'
ON_SCIP = f'params = "{ROOT}/tuner/data/former/best-3.json"'
ONLY_FLOW = 'solver = { choices = ["flow"], default = "flow", when = { n_a = 20 } }'
ANY_SOLVER = 'solver = { choices = ["flow", "highs"], default = "flow" }'


@pytest.mark.parametrize(
    ("kind", "old", "new", "message"),
    [
        ("tune", "work = 0.01", "work = 1\ntime = 1", "target: give time or work, not both"),
        ("tune", "work = 0.01", "", "target: the key 'time' is missing; give it, or 'work'"),
        ("tune", "work = 0.01", "work = 0", "target: the work limit must be above 0"),
        ("tune", "work = 0.01", "work = nan", "target: work = nan is too large, or not a number"),
        (
            "tune",
            'method = "cmsa"',
            'python = "os:getcwd"',
            "target: work does not apply to a python target",
        ),
        ("tune", FIXED, "[space]", "target: cmsa: the work of solver=scip cannot be counted"),
        (
            "tune",
            FIXED,
            f"[space]\n{ANY_SOLVER}",
            "space, solver: cmsa: the work of solver=highs cannot",
        ),
        (
            "tune",
            FIXED,
            f"[space]\n{ONLY_FLOW}",
            "space, solver: cmsa: the work of solver=scip cannot",
        ),
        ("measure", "work = 0.02", "work = 1\ntime = 1", "target: give time or work, not both"),
        ("measure", "work = 0.02", "work = [1, -1]", "target: the work limit must be above 0"),
        (
            "measure",
            "ratio = 0.3",
            "ratio = 0.3\nwork = 1\ntime = 1",
            "class 'listed': give time or work",
        ),
        (
            "measure",
            "work = 0.02",
            "time = 1",
            "'listed' is limited by time and 'sample-1' by work",
        ),
        ("measure", "[0.01, 0.04]", "[2, 1]", "sample 1: work must be one number or [low, high]"),
        ("measure", '"flow"', '"cp-sat"', "method 2: cmsa_s: the work of solver=cp-sat cannot"),
        (
            "measure",
            'method = "guided"',
            ON_SCIP,
            "method 1: cmsa: the work of solver=scip cannot",
        ),
    ],
)
def test_bad_studies_are_refused_before_any_run(refused, tmp_path, kind, old, new, message):
    written(tmp_path, TUNE if kind == "tune" else MEASURE, (old, new))

    line = refused(kind, "study.toml")

    assert "study.toml" in line and message in line
    assert not (tmp_path / "results").exists()


def test_a_forbidden_solver_is_out_of_reach(tmp_path):
    study = written(
        tmp_path, TUNE, (FIXED, f'[[forbidden]]\nsolver = "highs"\n[space]\n{ANY_SOLVER}')
    )

    assert read_study(study).target.limit.work == 0.01


def test_parameters_that_the_solver_ignores_are_pointed_out(tmp_path, printed):
    with pytest.warns(UserWarning, match="exact: core_size has no effect with solver=scip"):
        solve("a9-9-1", ratio=0.3, method="exact", params={"core_size": 5})

    study = written(tmp_path, MEASURE, ("work", "time"), ('solver = "flow"', "bonus = 1"))
    with pytest.warns(UserWarning, match="method 2: cmsa_s: bonus has no effect with solver=scip"):
        read_measurement(study)

    study = written(
        tmp_path, TUNE, ("work", "time"), (FIXED, "[space]\nbonus = { low = 0.0, high = 1.0 }")
    )
    assert "cmsa: bonus has no effect with solver=scip" in printed("tune", study, "--dry-run").err


@pytest.mark.parametrize(
    ("method", "own", "given", "expected"),
    [
        ("exact", {"solver": "flow"}, {}, True),
        ("exact", {"solver": "flow"}, {"sweeps": 50}, False),
        ("exact", {"solver": "flow"}, {"solver": "scip"}, False),
        ("exact", {}, {"solver": "flow"}, True),
        ("cmsa", {"solver": "flow"}, {"n_a": 3}, True),
        ("cmsa", {}, {"core_size": 0}, False),
        ("guided", {}, {"sweeps": 50}, True),
    ],
)
def test_a_method_takes_what_it_reads_on_its_own_solver(method, own, given, expected):
    assert takes(method, own, given) == expected
