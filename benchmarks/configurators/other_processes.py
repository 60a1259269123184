"""irace and SMAC3, which run in processes of their own and ask this one for each run's cost."""

import json
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.configurators.problem import Problem
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.ordinal import Ordinal
from tuner.space.parameter import Parameter
from tuner.space.space import Space
from tuner.space.values import Params, Value

_SMAC_SCRIPT = Path(__file__).with_name("smac_process.py")
_IRACE_SCRIPT = Path(__file__).with_name("irace_process.R")
_INACTIVE = "NA"


def smac(problem: Problem, python: str) -> Params:
    scenario = {
        "instances": problem.instance_count,
        "runs": problem.max_runs,
        "seed": problem.seed,
        **problem.space.definition(),
    }

    with _started([python, "-P", "-Wignore", str(_SMAC_SCRIPT)]) as process:
        assert process.stdout is not None
        print(json.dumps(scenario), file=process.stdin, flush=True)

        for line in process.stdout:
            message = json.loads(line)
            if "instance" not in message:
                return message["params"]

            cost = problem.cost(message["params"], message["instance"], message["seed"])
            print(cost, file=process.stdin, flush=True)

    raise RuntimeError("SMAC3 ended without a winner")


def irace(problem: Problem, rscript: str) -> Params:
    numbers = [problem.instance_count, problem.max_runs, problem.seed + 1]
    command = [rscript, str(_IRACE_SCRIPT), *map(str, numbers)]

    with tempfile.TemporaryDirectory() as folder:
        _write_for_irace(problem.space, Path(folder))

        with _started(command, folder) as process:
            assert process.stdout is not None

            for line in process.stdout:
                if not line.startswith(("run ", "winner ")):
                    continue

                kind, instance, seed, *cells = line.split()
                params = _from_irace(problem.space, cells)
                if kind == "winner":
                    return params

                cost = problem.cost(params, int(instance), int(seed))
                print(cost, file=process.stdin, flush=True)

    raise RuntimeError("irace ended without a winner")


def _started(command: list[str], folder: str | None = None) -> subprocess.Popen[str]:
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, cwd=folder)


def _write_for_irace(space: Space, folder: Path) -> None:
    lines = [_parameter_line(space, name) for name in space.parameters]
    (folder / "parameters.txt").write_text("\n".join(lines) + "\n")

    default = space.default
    cells = [_cell(parameter, default.get(name)) for name, parameter in space.parameters.items()]
    (folder / "default.txt").write_text(f"{' '.join(space.parameters)}\n{' '.join(cells)}\n")


def _parameter_line(space: Space, name: str) -> str:
    parameter = space.parameters[name]

    if isinstance(parameter, Categorical):
        kind = "o" if isinstance(parameter, Ordinal) else "c"
        domain = _cells(parameter, parameter.choices)
    else:
        assert isinstance(parameter, Integer | Real)
        kind = "i" if isinstance(parameter, Integer) else "r"
        kind += ",log" if parameter.log else ""
        domain = _cells(parameter, parameter.extremes)

    line = f'{name} "" {kind} ({domain})'

    listing = space.conditions.get(name, {})
    assert isinstance(listing, dict)
    tests = [
        f"{parent} %in% c({_cells(space.parameters[parent], values)})"
        for parent, values in listing.items()
    ]
    return f"{line} | {' & '.join(tests)}" if tests else line


def _cells(parameter: Parameter, values: Sequence[Value]) -> str:
    return ", ".join(_cell(parameter, value) for value in values)


def _cell(parameter: Parameter, value: Value | None) -> str:
    """A choice goes by its number, which needs no quoting."""
    if value is None:
        return _INACTIVE

    if isinstance(parameter, Categorical):
        return str(parameter.choices.index(value))

    return str(value)


def _from_irace(space: Space, cells: list[str]) -> Params:
    params: Params = {}
    for (name, parameter), cell in zip(space.parameters.items(), cells, strict=True):
        if cell == _INACTIVE:
            continue

        if isinstance(parameter, Categorical):
            params[name] = parameter.choices[int(cell)]
        else:
            params[name] = parameter.normalised(float(cell))

    return params
