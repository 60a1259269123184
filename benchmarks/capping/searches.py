"""Each entrant as a function from a study to its winner, with the solver's seconds that it took."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from tuner.execution.folders import open_for_writing
from tuner.execution.tasks import TRAIN
from tuner.execution.workers import open_workers
from tuner.search.tuning import Tuning
from tuner.space.categorical import Categorical
from tuner.space.numeric import Integer, Real
from tuner.space.ordinal import Ordinal
from tuner.space.parameter import Parameter
from tuner.space.values import Params
from tuner.study.tuning import TuningStudy

_RUNNER = Path(__file__).with_name("irace_runner.py")

_IRACE_SCRIPT = """
scenario <- irace::readScenario("scenario.txt")
elites <- irace::irace(scenario)
write.csv(irace::removeConfigurationsMetaData(elites[1, ]), "winner.csv", row.names = FALSE)
"""


class Search(NamedTuple):
    winner: Params
    runs: int
    solver_seconds: float  # a run that was stopped counts as its cap, or the cut-off


def tune(study: TuningStudy, folder: Path) -> Search:
    """All that `tune` does but its report, with a test of one instance, which is not counted."""
    (cls,) = study.classes
    study = replace(study, classes=[replace(cls, test=cls.test[:1])])

    with (
        open_for_writing(folder, study.definition()) as store,
        open_workers(store, 1, None, is_counted=False) as workers,
    ):
        (winner,) = Tuning(study, store, None).run(workers).values()

    assert study.target.timeout is not None
    scores = [row.score or 0.0 for row in store.rows.values() if row.phase == TRAIN]
    seconds = sum(min(score, study.target.timeout) for score in scores)
    return Search(winner.params, len(scores), seconds)


def irace(study: TuningStudy, folder: Path, rscript: str) -> Search:
    """With its capping, from the default, and with the same runs, cut-off and penalty."""
    folder.mkdir()
    _write_scenario(study, folder)
    subprocess.run([rscript, "-e", _IRACE_SCRIPT], cwd=folder, check=True, capture_output=True)

    best = pd.read_csv(folder / "winner.csv").iloc[0]
    winner = {
        name: type(parameter.default)(best[_in_r(name)])
        for name, parameter in study.space.parameters.items()
    }

    seconds = [float(line) for line in (folder / "seconds.log").read_text().split()]
    return Search(winner, len(seconds), sum(seconds))


def _write_scenario(study: TuningStudy, folder: Path) -> None:
    parameters = study.space.parameters
    runtime = study.target.runtime
    assert runtime is not None

    options = {
        "maxExperiments": study.max_runs,
        "seed": study.seed + 1,
        "deterministic": 1,
        "capping": 1,
        "boundMax": runtime.cutoff,
        "boundPar": runtime.penalty,
        "boundDigits": 3,  # by default a bound is rounded up to whole seconds
        "parameterFile": '"parameters.txt"',
        "configurationsFile": '"default.txt"',
        "trainInstancesDir": '""',
        "trainInstancesFile": '"instances.txt"',
        "targetRunnerLauncher": f'"{sys.executable}"',
        "targetRunner": f'"{_RUNNER}"',
    }
    files = {
        "scenario.txt": [f"{name} = {value}" for name, value in options.items()],
        "parameters.txt": [_parameter_line(*each) for each in parameters.items()],
        "default.txt": [
            " ".join(map(_in_r, parameters)),
            " ".join(map(str, study.space.default.values())),
        ],
        "instances.txt": [source.location for source in study.classes[0].train],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")


def _parameter_line(name: str, parameter: Parameter) -> str:
    switch = "-" if name == "restarts" else f"-{name}="

    if isinstance(parameter, Categorical):
        kind = "o" if isinstance(parameter, Ordinal) else "c"
        values = [f'"{choice}"' for choice in parameter.choices]
    else:
        assert isinstance(parameter, Integer | Real)
        kind = "i" if isinstance(parameter, Integer) else "r"
        kind += ",log" if parameter.log else ""
        values = [str(parameter.low), str(parameter.high)]

    return f'{_in_r(name)} "{switch}" {kind} ({", ".join(values)})'


def _in_r(name: str) -> str:
    return name.replace("-", "_")
