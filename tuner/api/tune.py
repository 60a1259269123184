"""Finding the best parameters for each class of instances."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from instances.files.argument_types import checks_types
from tuner.api.arguments import Scheduler
from tuner.api.targets import TARGET_KINDS
from tuner.api.tuning_result import TuningResult
from tuner.execution.folders import folder_for, open_for_writing
from tuner.execution.progress import OnProgress
from tuner.execution.workers import open_workers
from tuner.nrp.verification.locations import note_instance_files
from tuner.reports.writing import writing_outputs
from tuner.scenarios.reading import read_scenario
from tuner.search.effort import warn_of_weaknesses
from tuner.search.tuning import Tuning
from tuner.study.python_values import study_table
from tuner.study.samplers import Sampler, checked_sampler
from tuner.study.tuning import TuningStudy, read_tuning_study, study_from

_UNNAMED = "study"  # a dict is read as if it were a file of this name in the current folder


@checks_types(sampler=object, scheduler=Scheduler)
def tune(
    study: str | Path | Mapping[str, Any],
    out: str | Path | None = None,
    *,
    sampler: "Sampler | None" = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: OnProgress = None,
) -> TuningResult:
    """Run a tuning study, or resume it.

    Each class gets a race on its training instances. Its winner then meets the default on its
    test instances.

    Args:
        study: The study's TOML file, an irace or SMAC scenario file, or a dict like the TOML file.
            In a dict, `target["python"]` may be the function itself, an instance may be a whole
            number, and paths start from the current folder.
        out: The study's folder; results/NAME by default. A scenario's default is named after
            its folder and its file.
        sampler: In place of the study's: "auto", "tpe", "cmaes", "qmc", "random", or any Optuna
            sampler. To resume, give a fresh one like the first.
        jobs: Runs at once; by default one for each core, or for each of a cluster's threads.
            A scenario's default is irace's `parallel`, or else one.
        scheduler: The address of a Dask scheduler to run on.
        on_progress: Called after each run, with a record of the runs that are `done`, their
            `total`, the `activity` and the `seconds_left`.

    Returns:
        The folder, and each class's winner with its test.

    Raises:
        InputError: If the study or an instance is bad, the folder holds another study or cannot
            be written, or the first runs all fail. A dict's function that has changed makes
            another study.

    Example:
        >>> import tuner
        >>> winner = tuner.tune("examples/bowl/study.toml").classes["all"]
        >>> round(winner.params["x"], 1), winner.test.verdict
        (0.3, 'better')
    """
    chosen = None if sampler is None else checked_sampler(sampler)

    definition = read_study(study)
    if chosen is not None:
        definition = replace(definition, sampler=chosen)

    warn_of_weaknesses(definition)
    return run_study(definition, out, jobs, scheduler, on_progress)


def read_study(source: str | Path | Mapping[str, Any]) -> TuningStudy:
    """The first half of `tune`, which is all that a dry run needs."""
    path = _UNNAMED if isinstance(source, Mapping) else source

    with warnings.catch_warnings(record=True, action="default") as caught:
        if isinstance(source, Mapping):
            study = study_from(study_table(source), path, TARGET_KINDS)
        else:
            study = read_scenario(path) or read_tuning_study(path, TARGET_KINDS)

    for warning in caught:
        warnings.warn(warning.message, stacklevel=1)

    # A report is passed on, so it names no folder of this machine.
    folder = f"{Path(path).absolute().parent}{os.sep}"
    notices = [str(each.message) for each in caught if issubclass(each.category, UserWarning)]
    return replace(study, notices=tuple(notice.replace(folder, "") for notice in notices))


def folder_of(study: TuningStudy, out: str | Path | None) -> Path:
    return folder_for(study.folder_name or study.name, out)


def jobs_of(study: TuningStudy, jobs: int | None, scheduler: str | None) -> int | None:
    """A scenario's own number is for one machine, so a cluster is not held to it."""
    return study.jobs if jobs is None and scheduler is None else jobs


def run_study(
    study: TuningStudy,
    out: str | Path | None,
    jobs: int | None,
    scheduler: str | None,
    on_progress: OnProgress,
) -> TuningResult:
    """The second half of `tune`."""
    folder = folder_of(study, out)
    jobs = jobs_of(study, jobs, scheduler)

    with open_for_writing(folder, study.definition()) as store:
        tuning = Tuning(study, store, on_progress)
        if study.is_counted:
            sources = [source for cls in study.classes for source in cls.train + cls.test]
            note_instance_files(store, sources)

        with (
            writing_outputs(store),
            open_workers(store, jobs, scheduler, is_counted=study.is_counted) as workers,
        ):
            winners = tuning.run(workers)

    return TuningResult(folder, winners)
