"""An irace scenario, of version 3 or 4. Its paths are from its own folder."""

import math
import os
import shutil
import warnings
from pathlib import Path

from instances.files.errors import InputError
from instances.files.text import read_text
from tuner.scenarios.configurations import read_configurations
from tuner.scenarios.instances import sources_of
from tuner.scenarios.irace_instances import testing_entries, training_entries
from tuner.scenarios.irace_options import read_irace_options
from tuner.scenarios.irace_runner import IraceRunner
from tuner.scenarios.options import Options, absolute, exists
from tuner.scenarios.study import DEFAULT_SEED, Scenario
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.study.runtime import Runtime
from tuner.study.sources import Source
from tuner.study.space_files.baseline import with_baseline, with_central_default
from tuner.study.space_files.declarations import Line, lines_of
from tuner.study.space_files.irace import DEFAULT_DIGITS, MAX_DIGITS, read_irace
from tuner.study.space_files.loading import SpaceFile, checked

_RUNNER = "{targetRunner}"
_CMDLINE = "{configurationID} {instanceID} {seed} {instance} {bound} {targetRunnerArgs}"
_LEAST_TIME = 0.01
_SNIFFED_BYTES = 100


def read_irace_scenario(path: Path, text: str) -> Scenario:
    options = read_irace_options(path, text)
    max_runs, max_seconds = _read_budget(options)
    file = _read_parameters(options)
    command = _read_command(options)
    runtime = _read_runtime(options)

    folder = options.working_folder("execDir", path.parent)
    train = sources_of(training_entries(options), folder, path.parent)
    test = sources_of(testing_entries(options), folder, path.parent)

    target = IraceRunner(
        command=command,
        template=_read_template(options, has_launcher=len(command) > 1, is_capping=bool(runtime)),
        switches=file.switches,
        folder=folder,
        instance_ids=_ids(test, "t") | _ids(train, ""),
        timeout=float(options.number("boundMax")) or None,
        bound_digits=min(options.count("boundDigits"), MAX_DIGITS),
        deadline=options.number("targetRunnerTimeout") or math.inf,
        runtime=runtime,
        least_time=options.number("minMeasurableTime", _LEAST_TIME),
        must_report_time=max_seconds is not None,
        is_deterministic=options.flag("deterministic"),
    )
    space, starts = _baseline_and_starts(file.space, options)

    return Scenario(
        path=path,
        target=target,
        space=space,
        train=train,
        test=test,
        seed=options.count("seed", DEFAULT_SEED),
        max_runs=max_runs,
        max_seconds=max_seconds,
        starts=starts,
        jobs=max(1, options.count("parallel")),
    )


def _read_budget(options: Options) -> tuple[int | None, float | None]:
    """In runs, or in seconds."""
    runs = max(options.count("maxExperiments"), options.count("minExperiments"))
    seconds = options.number("maxTime")

    if runs and seconds:
        raise options.error("maxTime", "cannot go with maxExperiments; give one budget")
    if not runs and not seconds:
        raise InputError(f"{options.path}: has no budget; give maxExperiments or maxTime")

    return runs or None, seconds or None


def _read_parameters(options: Options) -> SpaceFile:
    home = options.path.parent
    path = options.existing("parameterFile", home, "parameters.txt")

    digits = options.count("digits", DEFAULT_DIGITS)
    if digits > MAX_DIGITS:
        raise options.error("digits", f"must be at most {MAX_DIGITS}")

    forbidden = []
    if "forbiddenFile" in options:
        forbidden = _lines(options.existing("forbiddenFile", home))

    return checked(path, read_irace(_lines(path), digits, forbidden))


def _lines(path: Path) -> list[Line]:
    return list(lines_of(path, read_text(path)))


def _baseline_and_starts(space: Space, options: Options) -> tuple[Space, list[Params]]:
    """The space with its baseline, and the other initial configurations."""
    configurations = []
    if "configurationsFile" in options:
        path = options.existing("configurationsFile", options.path.parent)
        configurations = read_configurations(path, space)

    if not configurations:
        advice = "to choose it, put it first in a configurationsFile"
        return with_central_default(space, str(options.path), advice), []

    first, *others = configurations
    origin = "the first initial configuration"
    return with_baseline(space, first, str(options.path), origin), others


def _read_command(options: Options) -> tuple[str, ...]:
    runner = _find_program(options, "targetRunner", "./target-runner")

    if "targetRunnerLauncher" in options:
        launcher = _find_program(options, "targetRunnerLauncher")
        _check_may_be_executed(options, "targetRunnerLauncher", launcher)
        return (launcher, runner)

    _check_may_be_executed(options, "targetRunner", runner)
    return ("sh", runner) if _is_bare_script(runner) else (runner,)


def _find_program(options: Options, key: str, default: str = "") -> str:
    """Beside the scenario, or else on the PATH."""
    home = options.path.parent
    name = options.text(key, default)

    is_on_path = "/" not in name and not exists(home / name)
    if is_on_path and (found := shutil.which(name)):
        return str(absolute(Path(found)))

    return str(absolute(options.existing(key, home, default)))


def _check_may_be_executed(options: Options, key: str, program: str) -> None:
    if not Path(program).is_file() or not os.access(program, os.X_OK):
        raise options.error(key, f"is {program}, which may not be executed; try chmod +x")


def _is_bare_script(program: str) -> bool:
    """Without #! at its start. irace's shell would run it as a script of its own."""
    try:
        with Path(program).open("rb") as file:
            start = file.read(_SNIFFED_BYTES)
    except OSError:
        return False

    return not start.startswith(b"#!") and b"\0" not in start


def _read_template(options: Options, *, has_launcher: bool, is_capping: bool) -> str:
    template = options.text("targetCmdline", _CMDLINE)

    needed = ["{seed}", "{instance}", "{targetRunnerArgs}"]
    if is_capping:
        needed.append("{bound}")

    for placeholder in needed:
        if placeholder not in template:
            raise options.error("targetCmdline", f"must contain {placeholder}")

    # In version 3.5, this holds all that follows the launcher, and {targetRunnerArgs} the rest.
    if "targetRunnerLauncher" in options and "targetRunnerLauncherArgs" in options:
        template = options.text("targetRunnerLauncherArgs").replace("{targetRunnerArgs}", template)

    if has_launcher and _RUNNER not in template:
        return f"{_RUNNER} {template}"

    return template


def _read_runtime(options: Options) -> Runtime | None:
    """With capping, irace takes the cost for a runtime."""
    cutoff = float(options.number("boundMax"))
    is_implied = bool(cutoff and options.number("maxTime"))

    if not options.flag("capping", is_implied):
        return None
    if not cutoff:
        raise options.error("capping", "needs boundMax, the cut-off in seconds")

    penalty = options.number("boundPar", 1)
    if penalty < 1:
        raise options.error("boundPar", "must be at least 1")

    if "capping" not in options:
        warnings.warn(
            f"{options.path}: as in irace 4, maxTime with boundMax turns capping on, so the cost "
            "is taken for a runtime; if it is not one, set capping = 0",
            stacklevel=1,
        )

    return Runtime(cutoff, penalty, capping=True)


def _ids(sources: list[Source], suffix: str) -> dict[str, str]:
    """Each one's first place in its list."""
    ids: dict[str, str] = {}
    for number, source in enumerate(sources, 1):
        ids.setdefault(source.digest, f"{number}{suffix}")

    return ids
