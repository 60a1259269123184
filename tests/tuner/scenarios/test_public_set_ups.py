"""Real set-ups. Their rules are checked by rewriting them as Python, without our evaluator."""

import re
import shutil
from contextlib import nullcontext

import numpy as np
import pytest

import tuner
from tests.tuner.scenarios.stand_ins import (
    IRACE_RUNNER,
    irace_scenario,
    smac_scenario,
    write_instances,
    write_program,
)
from tuner.api.tune import read_study
from tuner.search.samplers.proposals import initial_design
from tuner.study.space_files.loading import read_space_file

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

IRACE = ["acotsp", "cmsa", "grammar", "lkh", "maxmeandp", "moboo", "spear"]
PCS = ["PbO-CCSAT", "cplex12.6", "cryptominisat-params", "satenstein", "spear-params-mixed"]


def stand_in_copy(data, name, tmp_path):
    """With a runner, instances and a small budget."""
    folder = tmp_path / name
    irace_scenario(folder, 'forbiddenFile = "forbidden.txt"\nconfigurationsFile = "default.txt"')
    (folder / "parameters.txt").unlink()
    for file in (data / "scenarios/irace" / name).iterdir():
        shutil.copyfile(file, folder / file.name.replace("-mixed", "-cat"))

    path = folder / "scenario.txt"
    options = dict(re.findall(r'^(\w+) *(?:=|<-) *"(.*)"', path.read_text(), re.MULTILINE))
    write_program(folder / options.get("targetRunner", "target-runner"), IRACE_RUNNER)
    for key in options.keys() & {"trainInstancesDir", "testInstancesDir"}:
        write_instances((folder / options[key]).resolve(), 4)

    path.write_text(f"{path.read_text()}\nmaxExperiments = 12\n")
    return path


def lines_in(*paths):
    lines = [line for path in paths for line in path.read_text().splitlines()]
    return [text for line in lines if (text := line.partition("#")[0].strip())]


def as_python(rule, names):
    """These files negate nothing, so a comparison with an inactive parameter is simply false."""

    def comparison(found):
        name, sign, right = found.groups()
        sign = {"%in%": "in", "=": "=="}.get(sign, sign)
        if sign == "in":
            value = [plain(item) for item in right.removeprefix("c")[1:-1].split(",")]
        else:
            value = plain(right)

        other = f"p[{right!r}]" if right in names else repr(value)
        return f"({name!r} in p and p[{name!r}] {sign} {other})"

    pattern = r'([\w.-]+) *(%in%|in|[=!]=|[<>=]) *(c\(.*?\)|\{.*?\}|"[^"]*"|[\w.]+)'
    python = re.sub(pattern, comparison, rule)
    return compile(re.sub(r"\|+", " or ", re.sub("&+", " and ", python)), rule, "eval")


def plain(value):
    try:
        return float(str(value).strip(' "'))
    except ValueError:
        return value.strip(' "')


def check_proposals(space, conditions, rules):
    names = list(space.parameters)
    tests = {name: [as_python(each, names) for each in conditions.get(name, [])] for name in names}
    forbidden = [as_python(rule, names) for rule in rules]

    proposals = initial_design(space, 1000, np.random.default_rng(1))
    assert len(proposals) == 1000

    for params in [space.default, *proposals]:
        scope = {"p": {name: plain(value) for name, value in params.items()}}
        active = {name for name in names if all(eval(test, scope) for test in tests[name])}

        assert params.keys() == active
        assert not any(eval(rule, scope) for rule in forbidden)
        assert all(space.parameters[name].holds(value) for name, value in params.items())


@pytest.mark.parametrize("name", IRACE)
def test_proposals_obey_an_irace_space(data, tmp_path, name):
    path = stand_in_copy(data, name, tmp_path)
    lines = lines_in(*path.parent.glob("parameters*"))
    declared = [line for line in lines if re.match(r'\S+\s+"', line)]

    conditions = {line.split()[0]: [line.partition("| ")[2]] for line in declared if "|" in line}
    rules = lines[len(declared) + 1 :] + lines_in(*path.parent.glob("forbidden.txt"))

    space = read_study(path).space
    assert len(space.parameters) == len(declared)
    check_proposals(space, conditions, rules)


@pytest.mark.parametrize("name", PCS)
def test_proposals_obey_a_pcs_space(data, name):
    path = data / f"scenarios/pcs/{name}.pcs"
    lines = lines_in(path)

    conditions = {}
    for line in lines:
        child, _, condition = line.partition("|")
        if condition:
            conditions.setdefault(child.strip(), []).append(condition.strip())

    space = read_space_file(path).space
    assert len(space.parameters) == sum("[" in line for line in lines)
    check_proposals(space, conditions, [line[1:-1] for line in lines if line.startswith("{")])


@pytest.mark.parametrize("name", IRACE)
def test_an_irace_scenario_runs_to_its_end(data, tmp_path, monkeypatch, name):
    # Drawing the report would take most of the time, and other tests draw it.
    monkeypatch.setattr("tuner.api.tune.writing_outputs", nullcontext)

    result = tuner.tune(stand_in_copy(data, name, tmp_path), tmp_path / "out")
    assert result.classes["all"].test.failures == 0


def test_a_pcs_space_is_tuned_for_speed(data, tmp_path):
    options = f"paramfile = {data}/scenarios/pcs/PbO-CCSAT.pcs\nrun_obj = runtime\ncutoff = 5"
    result = tuner.tune(smac_scenario(tmp_path, options), tmp_path / "out")
    assert result.classes["all"].test.failures == 0
