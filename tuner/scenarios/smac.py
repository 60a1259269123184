"""A scenario of SMAC 2, of SMAC3 up to version 1.4, or of AClib."""

import math
import re
import shutil
import warnings
from pathlib import Path

from instances.files.errors import InputError
from tuner.scenarios.instances import words_in
from tuner.scenarios.options import Options, absolute, exists
from tuner.scenarios.smac_instances import read_listing
from tuner.scenarios.smac_options import read_smac_options
from tuner.scenarios.smac_wrapper import UNLIMITED, SmacWrapper
from tuner.scenarios.study import DEFAULT_SEED, Scenario
from tuner.study.runtime import Runtime
from tuner.study.sources import Source
from tuner.study.space_files.loading import read_space_file

_NO_INSTANCE = Source("no instance", digest="none", location="0")
_NO_LIMIT = ("inf", "infinity", "max", "none")
_SHELL_SIGNS = re.compile(r"[$`|&;<>]|(^|\s)~|^\w+=")
_MEAN = re.compile(r"(?:mean|par)([1-9]\d{0,5})?", re.IGNORECASE)

# A wrapper that has not kept its cut-off is killed after so long.
_CUTOFFS_UNTIL_KILL = 10
_GRACE_SECONDS = 30


def read_smac_scenario(path: Path, text: str) -> Scenario:
    options = read_smac_options(path, text)
    _check_is_supported(options)
    max_runs, max_seconds = _read_budget(options)

    base = _find_base(options)
    file = read_space_file(options.existing("paramfile", base))
    if not file.has_defaults:
        raise options.error("paramfile", "is irace's kind of file, and must be a PCS file")

    folder = options.working_folder("execdir", base)
    train = read_listing(options, "", base, folder)
    test = read_listing(options, "test_", base, folder)
    cutoff = _read_limit(options, "cutoff_time")

    target = SmacWrapper(
        command=_read_command(options, folder),
        switches=file.switches,
        folder=folder,
        timeout=cutoff,
        deadline=_CUTOFFS_UNTIL_KILL * (cutoff or math.inf) + _GRACE_SECONDS,
        runtime=_read_runtime(options, cutoff),
        run_length=int(_read_limit(options, "cutoff_length") or UNLIMITED),
        is_aclib=options.text("tae").lower() == "aclib",
        listed_seeds=_usable_seeds(test.seeds | train.seeds, path),
        is_deterministic=options.flag("deterministic"),
    )

    return Scenario(
        path=path,
        target=target,
        space=file.space,
        train=train.sources or [_NO_INSTANCE],
        test=test.sources,
        seed=options.count("seed", DEFAULT_SEED),
        max_runs=max_runs,
        max_seconds=max_seconds,
    )


def _check_is_supported(options: Options) -> None:
    for key in ("algo", "paramfile", "run_obj"):
        if key not in options:
            raise options.error(key, "is missing")

    if options.text("run_obj").lower() not in ("runtime", "quality"):
        raise options.error("run_obj", "must be runtime or quality")
    if options.text("tae", "cli").lower() not in ("cli", "old", "aclib"):
        raise options.error("tae", "must be cli, old or aclib, which call a wrapper")
    if "," in options.text("multi_objectives"):
        raise options.error("multi_objectives", "is not supported: a run has one score")

    for key in ("overall_obj", "inter_obj"):
        if not _MEAN.fullmatch(options.text(key, "mean")):
            raise options.error(key, "must be a mean, such as mean, mean10 or par10")


def _read_limit(options: Options, key: str) -> float | None:
    if options.text(key).lower() in _NO_LIMIT:
        return None

    number = float(options.number(key))
    return number if 0 < number < UNLIMITED else None


def _read_budget(options: Options) -> tuple[int | None, float | None]:
    """In runs, and in seconds."""
    runs = _read_limit(options, "runcount_limit")
    times = [_read_limit(options, key) for key in ("wallclock_limit", "tuner_timeout")]
    seconds = min(filter(None, times), default=None)

    if runs is None and seconds is None:
        advice = "give runcount_limit, wallclock_limit or tunerTimeout"
        raise InputError(f"{options.path}: has no budget; {advice}")

    return None if runs is None else math.ceil(runs), seconds


def _find_base(options: Options) -> Path:
    """SMAC takes paths from where it is started. That is wherever the PCS file is found from."""
    home = options.path.parent

    for base in (home, Path(), *absolute(home).parents):
        if exists(options.located("paramfile", base)):
            if base != home:
                cause = f"its paths are taken from {absolute(base)}, where its PCS file is found"
                warnings.warn(f"{options.path}: {cause}", stacklevel=1)
            return base

    return home


def _read_command(options: Options, folder: Path) -> tuple[str, ...]:
    line = options.text("algo")
    if _SHELL_SIGNS.search(line):
        return ("sh", "-c", f'{line} "$@"', "sh")  # SMAC gives every line to a shell

    words = words_in(line, options.place("algo"))

    # A file for Java may have the whole command in quotes.
    if len(words) == 1 and " " in words[0] and not exists(folder / words[0]):
        words = words_in(words[0], options.place("algo"))

    program = words[0] if words else ""
    if not shutil.which(str(absolute(folder / program)) if "/" in program else program):
        raise options.error(
            "algo", f"starts {program!r}, which is not found or may not be executed"
        )

    return tuple(words)


def _usable_seeds(seeds: dict[str, list[int]], path: Path) -> dict[str, list[int]]:
    if len(seeds) != 1:
        return seeds

    cause = "the seeds of its only instance are ignored, since the test needs new ones"
    warnings.warn(f"{path}: {cause}", stacklevel=1)
    return {}


def _read_runtime(options: Options, cutoff: float | None) -> Runtime | None:
    if options.text("run_obj").lower() == "quality":
        return None
    if cutoff is None:
        raise options.error("run_obj", "is runtime, which needs cutoff_time")

    mean = _MEAN.fullmatch(options.text("overall_obj", "mean10"))
    assert mean is not None
    return Runtime(cutoff, int(mean[1] or 1), options.flag("adaptive_capping", True))
