"""SMAC and AClib scenarios."""

import json

import pytest

import tuner
from tests.tuner.scenarios.stand_ins import first_line, first_outcome, smac_scenario
from tuner.api.tune import read_study

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

RUNTIME = "run_obj = runtime\ncutoff_time = 5\n"
PARAMS = ("-x", "1.5", "-mode", "b c")
UNLIMITED = "2147483647"


@pytest.mark.parametrize(
    ("options", "instances", "run"),
    [
        (RUNTIME, "a", ("a", "0", "5.0", UNLIMITED, "7")),
        (RUNTIME + "cutoff_length = 9", "a SAT 3", ("a", "SAT 3", "5.0", "9", "7")),
        (RUNTIME + "deterministic = true", '"a b","x"', ("a b", "x", "5.0", UNLIMITED, "0")),
        (RUNTIME + "use-instances = false", "a", ("0", "0", "5.0", UNLIMITED, "7")),
        (
            RUNTIME + "tae = aclib",
            "a",
            ("--instance", "a", "--cutoff", "5.0", "--seed", "7", "--config"),
        ),
    ],
)
def test_the_wrapper_is_called_as_smac_calls_it(tmp_path, options, instances, run):
    study = read_study(smac_scenario(tmp_path, options, instances=instances))
    assert first_line(study) == ("./wrapper", *run, *PARAMS)


def test_an_algo_with_a_shells_signs_goes_through_a_shell(tmp_path):
    wrapper = 'echo "Result for SMAC: SUCCESS, 1, 0, $COST$#, 1"'
    path = smac_scenario(tmp_path, wrapper=wrapper)
    path.write_text(path.read_text().replace("./wrapper", "cd . && COST=1 ./wrapper"))

    assert first_outcome(read_study(path)).score == 19  # it gets nine arguments


def test_an_instance_file_with_seeds(tmp_path):
    study = read_study(smac_scenario(tmp_path, instances="11 a s\n11 b s\n12 a s\n12 b s"))

    assert len(study.classes[0].train) == 1
    assert first_line(study)[2] == "s"
    assert first_line(study)[5] in ("11", "12")


@pytest.mark.parametrize(
    ("options", "line", "stop", "score"),
    [
        ("", "Result for SMAC: SUCCESS, -1, 0, -3.5, 1", "finished", -3.5),
        ("", "Result of algorithm run: TIMEOUT, 5, 0, 9, 1, a: b, c", "finished", 9),
        ("", 'Result of this algorithm run: {"status": "SUCCESS", "cost": 2}', "finished", 2),
        ("", "Result for SMAC: CRASHED, 0, 0, 0, 1", "crashed", None),
        ("", "Result for SMAC: SAT, 0,5", "no_number", None),
        ("", "all is well: 3", "no_number", None),
        (RUNTIME, "Final Result for ParamILS: unsat, 0.25, -1, -1, 1", "finished", 0.25),
        (RUNTIME, "Result for HAL: TIMEOUT, 4.9, 0, 0, 1", "timeout", 50),
        (RUNTIME + "overall_obj = mean", "Result for SMAC: SAT, 6, 0, 0, 1", "timeout", 5),
        (RUNTIME + "overallObj = PAR2", "Result for SMAC: TIMEOUT, 5, 0, 0, 1", "timeout", 10),
        (RUNTIME, "Result for SMAC: MEMOUT, 1, 0, 0, 1", "memory", None),
    ],
)
def test_its_result_line(tmp_path, options, line, stop, score):
    path = smac_scenario(tmp_path, options, f"echo '{line}'; echo done 1")
    outcome = first_outcome(read_study(path))
    assert (outcome.stop, outcome.score) == (stop, score)


def test_paths_may_be_from_a_folder_above_as_in_aclib(tmp_path):
    (tmp_path / "scenarios").mkdir()
    path = smac_scenario(tmp_path, f"algo = sh {tmp_path}/wrapper\nfeature_file = f.csv")

    with pytest.warns(UserWarning, match="its paths are taken from"):
        study = read_study(path.rename(tmp_path / "scenarios/scenario.txt"))

    assert first_outcome(study).score is not None
    assert str(tmp_path) not in json.dumps(study.definition())


def test_a_test_set_that_is_the_training_set_gives_way_to_a_held_out_one(tmp_path):
    with pytest.warns(UserWarning, match="every test instance is also trained on"):
        (cls,) = read_study(smac_scenario(tmp_path, "test_instance_file = train.txt")).classes

    assert (len(cls.train), len(cls.test)) == (3, 1)


@pytest.mark.parametrize(("deterministic", "pairs"), [(0, 10), (1, 1)])
def test_a_lone_instance_is_tested_on_new_seeds(tmp_path, deterministic, pairs):
    path = smac_scenario(tmp_path, f"deterministic = {deterministic}", instances="a")
    assert tuner.tune(path, tmp_path / "out").classes["all"].test.pairs == pairs


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run_obj = runlength", "runtime or quality"),
        ("run_obj = runtime", "needs cutoff_time"),
        ("overall_obj = median", "must be a mean"),
        ("tae = ANALYTIC", "call a wrapper"),
        ("algo = ./lost", "is not found"),
        ("cutoff = soon", "must be a number"),
    ],
)
def test_a_refusal_names_its_line(tmp_path, refused, line, cause):
    message = refused("tune", smac_scenario(tmp_path, line))

    assert "scenario.txt, line 6: " in message
    assert cause in message
