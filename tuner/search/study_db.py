"""study.db: each class's candidates as an Optuna study, for optuna-dashboard."""

import os
import sqlite3
from pathlib import Path

import optuna
from optuna.exceptions import StorageInternalError
from optuna.storages import RDBStorage
from optuna.trial import FrozenTrial, TrialState
from sqlalchemy.exc import SQLAlchemyError

from instances.files.errors import InputError
from tuner.search.analysis.class_analysis import ClassAnalysis
from tuner.search.analysis.complete_trials import complete_candidates
from tuner.search.analysis.standings import Role, Standing
from tuner.search.trials import as_trial, quiet_optuna
from tuner.space.space import Space

_METRIC = "estimated quality over the default"
_EXPLANATION = (
    "A value is a model's estimate from the training runs; what was measured is in each trial's "
    "attributes. The complete trials are the winner and a sample of those estimated below it, "
    "chosen so that Optuna's importances come close to the report's. The others are pruned."
)

# Optuna takes over a millisecond to store each parameter or attribute of each trial.
_MAX_TRIALS = 150
_MAX_VALUES = 1500  # of parameters, over a class's trials
_MIN_TRIALS = 12


def write_study_db(folder: Path, analyses: list[ClassAnalysis]) -> None:
    """Replace the folder's study.db in one step, so that a reader never meets half of one."""
    path = folder / "study.db"
    draft = folder.absolute() / f".study.{os.getpid()}.db"

    try:
        draft.unlink(missing_ok=True)  # of a killed process that had the same id
        with quiet_optuna():
            _write_draft(draft, analyses)

        draft.replace(path)
    except (SQLAlchemyError, sqlite3.Error, StorageInternalError) as error:
        cause = str(error.__cause__ or error).splitlines()[0]
        raise InputError(f"{path}: cannot be written: {cause}") from None
    finally:
        draft.unlink(missing_ok=True)


def _write_draft(path: Path, analyses: list[ClassAnalysis]) -> None:
    # The path goes round the URL, in which a folder's ? or % would mean something else.
    engine_options = {"creator": lambda: _connect(path)}
    storage = RDBStorage("sqlite:///study.db", engine_kwargs=engine_options)

    try:
        for analysis in analyses:
            _add_study(storage, analysis)
    finally:
        storage.remove_session()
        storage.engine.dispose()


def _connect(path: Path) -> sqlite3.Connection:
    """It never waits for the disk, since a draft can be made again."""
    connection = sqlite3.connect(path, check_same_thread=False)
    connection.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY")
    return connection


def _add_study(storage: RDBStorage, analysis: ClassAnalysis) -> None:
    record = analysis.record
    study = optuna.create_study(storage=storage, study_name=record.name, direction="maximize")
    study.set_metric_names([_METRIC])
    if not record.table.was_run.any():
        return

    standings = analysis.standings()
    importances = analysis.importances()
    limit = _trial_limit(record.space)

    # One place is kept for the default.
    complete = complete_candidates(record.space, standings, importances, limit - 1)
    written = _written(standings, complete, limit)
    study.add_trials(_trial(record.space, each, each.candidate in complete) for each in written)

    study.set_user_attr("explanation", _EXPLANATION)
    study.set_user_attr("report_importances", importances)
    study.set_user_attr("candidates", len(standings))
    study.set_user_attr("candidates_left_out", len(standings) - len(written))


def _trial_limit(space: Space) -> int:
    affordable = _MAX_VALUES // len(space.parameters)
    return min(max(affordable, _MIN_TRIALS), _MAX_TRIALS)


def _written(standings: list[Standing], complete: set[int], limit: int) -> list[Standing]:
    """The complete ones, the default, and then the best, in the order that they were proposed."""

    def is_optional(standing: Standing) -> bool:
        return standing.candidate not in complete and standing.role is not Role.DEFAULT

    kept = sorted(standings, key=is_optional)[:limit]
    return sorted(kept, key=lambda standing: standing.candidate)


def _trial(space: Space, standing: Standing, is_complete: bool) -> FrozenTrial:
    trial = as_trial(
        space,
        standing.params,
        standing.estimate,
        candidate=standing.candidate,
        role=standing.role.value,
        runs=standing.runs,
        failures=standing.failures,
        mean_score=standing.mean_score,
        gain=standing.gain,
    )
    if not is_complete:
        trial.state = TrialState.PRUNED

    return trial
