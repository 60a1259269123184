"""study.db: each class's candidates as an Optuna study, for optuna-dashboard.

Optuna makes the tables and the studies. The trials go straight into its tables, because its own
`add_trials` takes as long for a candidate as the whole search does.
"""

import json
import os
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
from optuna.distributions import distribution_to_json
from optuna.exceptions import StorageInternalError
from optuna.storages import RDBStorage
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState
from sqlalchemy.exc import SQLAlchemyError

from instances.files.errors import InputError
from tuner.search.records import ClassRecord
from tuner.search.runs import DEFAULT
from tuner.search.trials import as_trial, quiet_optuna
from tuner.statistics import Floats


def write_study_db(folder: Path, records: list[ClassRecord]) -> None:
    """Replace the folder's study.db in one step, so that a reader never meets half of one."""
    path = folder / "study.db"
    draft = folder.absolute() / f".study.{os.getpid()}.db"

    try:
        _write_draft(draft, records)
        draft.replace(path)
    except (SQLAlchemyError, sqlite3.Error, StorageInternalError) as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"{path}: cannot be written: {cause}") from None
    finally:
        draft.unlink(missing_ok=True)


def _write_draft(path: Path, records: list[ClassRecord]) -> None:
    study_ids = _create_studies(path, [record.name for record in records])

    with closing(_connect(path)) as connection:
        for study_id, record in zip(study_ids, records, strict=True):
            for number, trial in enumerate(_trials(record)):
                _insert_trial(connection, study_id, number, trial)

        connection.commit()


def _trials(record: ClassRecord) -> list[FrozenTrial]:
    """One for each candidate that has run."""
    scaled = record.table.scaled()
    gains = scaled - np.nan_to_num(scaled[DEFAULT])

    candidates = np.flatnonzero(record.table.run_counts()).tolist()
    return [_trial(record, candidate, gains[candidate]) for candidate in candidates]


def _trial(record: ClassRecord, candidate: int, gains: Floats) -> FrozenTrial:
    """Its value is the mean of its scaled gains over the default. One failed run fails it."""
    table = record.table
    scores = table.scores[candidate]
    is_scored = ~np.isnan(scores)

    value = None
    if not table.has_failed[candidate].any():
        value = float(gains[is_scored].mean())

    mean_score = None
    if is_scored.any():
        mean_score = record.target.direction.sign * float(scores[is_scored].mean())

    trial = as_trial(
        record.space,
        record.state.candidates[candidate],
        value,
        candidate=candidate,
        runs=int(table.was_run[candidate].sum()),
        mean_score=mean_score,
    )

    # Dropped candidates are pruned, so that none can pass for the best.
    has_finished = candidate in record.state.finalists and is_scored.all()
    if value is not None and not has_finished:
        trial.state = TrialState.PRUNED

    return trial


def _create_studies(path: Path, names: list[str]) -> list[int]:
    """Make Optuna's tables and an empty study of each name, and return the studies' ids."""
    # The path goes round the URL, in which a folder's ? or % would mean something else.
    engine_options = {"creator": lambda: _connect(path)}

    with quiet_optuna():
        storage = RDBStorage("sqlite:///study.db", engine_kwargs=engine_options)
        study_ids = [storage.create_new_study([StudyDirection.MAXIMIZE], name) for name in names]

    storage.remove_session()
    storage.engine.dispose()
    return study_ids


def _connect(path: Path) -> sqlite3.Connection:
    """It never waits for the disk, since a draft can be made again."""
    connection = sqlite3.connect(path, check_same_thread=False)
    connection.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY")
    return connection


def _insert_trial(
    connection: sqlite3.Connection, study_id: int, number: int, trial: FrozenTrial
) -> None:
    created = f"{trial.datetime_start:%Y-%m-%d %H:%M:%S.%f}"
    trial_id = _insert_row(
        connection,
        "trials",
        number=number,
        study_id=study_id,
        state=trial.state.name,
        datetime_start=created,
        datetime_complete=created,
    )

    if trial.value is not None:
        _insert_row(
            connection,
            "trial_values",
            trial_id=trial_id,
            objective=0,
            value=trial.value,
            value_type="FINITE",
        )

    for name, distribution in trial.distributions.items():
        _insert_row(
            connection,
            "trial_params",
            trial_id=trial_id,
            param_name=name,
            param_value=distribution.to_internal_repr(trial.params[name]),
            distribution_json=distribution_to_json(distribution),
        )

    for key, attribute in trial.user_attrs.items():
        _insert_row(
            connection,
            "trial_user_attributes",
            trial_id=trial_id,
            key=key,
            value_json=json.dumps(attribute),
        )


def _insert_row(connection: sqlite3.Connection, table: str, **cells: object) -> int | None:
    """Return the new row's id."""
    columns = ", ".join(cells)
    placeholders = ", ".join("?" for _ in cells)

    statement = f"INSERT INTO {table} ({columns}) VALUES ({placeholders})"
    return connection.execute(statement, list(cells.values())).lastrowid
