"""irace scenarios. The expected calls are those that irace 4.4.1 makes."""

import csv
import json
import shutil
import warnings

import pytest

import tuner
from tests.conftest import ROOT
from tests.tuner.scenarios.stand_ins import (
    first_line,
    first_outcome,
    irace_scenario,
    write_instances,
)
from tuner.api.tune import read_study

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

BUDGET = "maxExperiments = 30\n"
CAPPING = "maxTime = 60\nboundMax = 4\nboundPar = 10\n"


def test_the_runner_is_called_as_irace_calls_it(tmp_path):
    (tmp_path / "list").write_text("# first\n03.txt --best 'a b'  # why\n")
    options = 'trainInstancesDir <- "Instances"; trainInstancesFile = "list"\nboundMax = 5'
    study = read_study(irace_scenario(tmp_path, BUDGET + options))

    runner, configuration_id, *rest = first_line(study)
    instance = str(tmp_path / "Instances/03.txt")
    assert runner == str(tmp_path / "target-runner")
    assert configuration_id.isdecimal()
    assert rest == ["1", "7", instance, "--best", "a b", "5", "--x", "1", "--b"]


@pytest.mark.parametrize(
    "option",
    [
        'targetCmdline = "-e {targetRunner} {seed} {instance} {targetRunnerArgs}"',
        'targetRunnerLauncherArgs = "-e {targetRunner} {targetRunnerArgs}"',
    ],
)
def test_a_launcher(tmp_path, option):
    study = read_study(irace_scenario(tmp_path, f'{BUDGET}targetRunnerLauncher = "sh"\n{option}'))

    assert first_line(study)[:3] == (shutil.which("sh"), "-e", str(tmp_path / "target-runner"))
    assert first_outcome(study).score is not None


def test_a_line_that_needs_a_shell_gets_one(tmp_path):
    options = BUDGET + 'targetCmdline = "{seed} {instance} {targetRunnerArgs} 2>/dev/null"'
    study = read_study(irace_scenario(tmp_path, options, "echo noise >&2; echo 3"))
    assert first_outcome(study).score == 3


@pytest.mark.parametrize(
    ("options", "runner", "stop", "score"),
    [
        (BUDGET, "echo ' -1.5e+03 2'", "finished", -1500),
        (BUDGET, "echo 12; echo 0.5", "finished", 12),
        (BUDGET, "echo Inf", "not_finite", None),
        (BUDGET, "echo cost 12", "no_number", None),
        (BUDGET, "echo 1,204", "no_number", None),
        (BUDGET, "echo 12; exit 1", "crashed", None),
        (CAPPING, "echo 1.5 1.5", "finished", 1.5),
        (CAPPING, "echo 4 4", "timeout", 40),
        (CAPPING, "echo 1.5", "no_number", None),
        (CAPPING, "echo 7542 0.1", "crashed", None),
        (CAPPING + "capping = 0", "echo 7542 4", "finished", 7542),
    ],
)
def test_its_output(tmp_path, options, runner, stop, score):
    outcome = first_outcome(read_study(irace_scenario(tmp_path, options, runner)))
    assert (outcome.stop, outcome.score) == (stop, score)


@pytest.mark.parametrize(("digits", "bound"), [(0, "2"), (1, "1.1"), (3, "1.01")])
def test_a_cap_is_rounded_up(tmp_path, digits, bound):
    study = read_study(irace_scenario(tmp_path, f"{CAPPING}boundDigits = {digits}"))
    assert first_line(study, timeout=1.01)[5] == bound


def test_a_time_budget_is_spent_in_the_runners_own_seconds(tmp_path):
    # The best runs take a twentieth of the baseline's time.
    runner = "awk -v x=$7 -v b=$5 'BEGIN { t = 0.05 + x * x; if (t > b) t = b; print t, t }'"
    path = irace_scenario(tmp_path, "maxTime = 60\nboundMax = 4\nboundDigits = 2", runner)
    result = tuner.tune(path, tmp_path / "out")

    with (result.folder / "runs.csv").open() as file:
        search = [row for row in csv.DictReader(file) if row["phase"] == "train"]

    assert 40 < sum(float(row["seconds"]) for row in search) < 66
    assert result.classes["all"].params["x"] < 0.5


def test_a_study_has_distinct_ids_and_resumes_from_another_place(tmp_path):
    path = irace_scenario(tmp_path / "here", BUDGET + 'execDir = "./arena"')
    result = tuner.tune(path, tmp_path / "out")

    calls = (tmp_path / "here/arena/calls").read_text()
    pairs = {(call.split()[0], call.partition("--x")[2]) for call in calls.splitlines()}
    assert len(pairs) == len(dict(pairs)) == len({switches for _, switches in pairs}) > 3
    page = (result.folder / "report.html").read_text()
    assert "the baseline is the centre of the space" in page
    assert "a quarter is held out" in page
    assert str(tmp_path) not in page
    assert str(tmp_path) not in json.dumps(read_study(path).definition())

    (tmp_path / "here").rename(tmp_path / "there")
    tuner.tune(tmp_path / "there/scenario.txt", tmp_path / "out")
    assert (tmp_path / "there/arena/calls").read_text() == calls


def test_scenarios_of_one_name_have_their_own_folders(tmp_path):
    paths = [irace_scenario(tmp_path / project / "tuning") for project in "ab"]
    assert len({read_study(path).folder_name for path in paths}) == 2


def test_what_is_assumed_or_ignored_is_said(tmp_path, printed):
    warnings.simplefilter("always")
    options = BUDGET + 'testType = "t-test"\nlogFile = paste0("a", Sys.time())\nblockSize = 1'
    out, err = printed("tune", irace_scenario(tmp_path, options), "--dry-run", "--try")

    assert "ignored: testType, logFile\n" in err
    assert "baseline is the centre of the space (x=1.0, mode=b)" in err
    assert "a quarter is held out: 2 of the 8" in err
    assert "--x 1 --b" in out


def test_constants_variables_and_vectors(tmp_path):
    options = ".n = 5\nmaxExperiments = .n *\n 2e1\ninstances = c('a',\n 1:3)\nseed = 3L"
    study = read_study(irace_scenario(tmp_path, options))

    (cls,) = study.classes
    assert (study.max_runs, study.seed, study.jobs) == (100, 3, 1)
    assert {source.location for source in cls.train + cls.test} == {"a", "1", "2", "3"}


def test_initial_configurations(tmp_path):
    (tmp_path / "first").write_text('mode x\nz 1\n"c" 2 # best\n7 a 0.123456\n')
    path = irace_scenario(tmp_path, BUDGET + 'configurationsFile = "first"')

    with pytest.warns(UserWarning, match="line 2: .* left out, since mode = z is outside"):
        study = read_study(path)

    assert study.space.default == {"x": 2.0, "mode": "c"}
    assert study.starts == [{"x": 0.1235, "mode": "a"}]


def test_repeated_and_seen_instances_are_left_out_and_a_sample_is_taken(tmp_path):
    path = irace_scenario(tmp_path, BUDGET + 'testInstancesDir = "./test"')
    write_instances(tmp_path / "test", 3)
    shutil.copy(tmp_path / "Instances/00.txt", tmp_path / "Instances/copy.txt")
    shutil.copy(tmp_path / "Instances/01.txt", tmp_path / "test/seen.txt")

    with pytest.warns(UserWarning) as caught:
        (cls,) = read_study(path).classes

    said = "\n".join(str(warning.message) for warning in caught)
    assert "Instances/copy.txt is the same as Instances/00.txt" in said
    assert "trains on, such as test/seen.txt" in said
    assert "8 training instances, so the search draws on an even sample of 6" in said
    assert (len(cls.train), len(cls.test)) == (6, 3)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("targetRunner <- function(experiment, scenario)\n{ list(cost = 1) }", "is an R function"),
        ("repairConfiguration = function(x) x", "not supported"),
        ('targetEvaluator = "./target-evaluator"', "not supported"),
        ("blockSize = 2", "not supported"),
        ('source("other.txt")', "no R is evaluated"),
        ('execDir = Sys.getenv("HOME")', "no R is evaluated"),
        ("parametersFile = 'p'", "did you mean 'parameterFile'"),
        ("parameterFile = 'p'", "is not found"),
        ("targetRunner = 'parameters.txt'", "may not be executed"),
        ("maxTime = 10", "give one budget"),
        ("capping = 1", "needs boundMax"),
        ("seed = 'one'", "must be a number"),
        ("execDir = 'open", "unexpected"),
    ],
)
def test_a_refusal_names_its_line(tmp_path, refused, line, cause):
    message = refused("tune", irace_scenario(tmp_path, BUDGET + line))

    assert "scenario.txt, line 2: " in message
    assert cause in message


def test_a_scenario_that_leaves_all_to_iraces_command_line_lacks_a_budget(tmp_path, refused):
    assert "has no budget" in refused("tune", irace_scenario(tmp_path, "# maxExperiments = 0"))


def test_a_lost_instance_is_named(tmp_path, refused):
    (tmp_path / "list").write_text("Instances/00.txt\nInstances/99.txt")
    path = irace_scenario(tmp_path, BUDGET + 'trainInstancesFile = "list"')
    assert "list, line 2: the instance" in refused("tune", path)


def test_the_example_runs():
    assert first_outcome(read_study(ROOT / "examples/irace/scenario.txt")).score > 0
