"""study.db: each class's candidates as an Optuna study, for optuna-dashboard."""

import json
import os
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import optuna
from optuna.distributions import distribution_to_json
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState
from sqlalchemy.exc import SQLAlchemyError

from instances.files.errors import InputError
from tuner.search.race import DEFAULT
from tuner.search.records import ClassRecord
from tuner.search.trials import as_trial, quiet_optuna


def write_study_db(folder: Path, records: list[ClassRecord]) -> None:
    draft = folder.absolute() / f".study.{os.getpid()}.db"
    try:
        study_ids = _create_studies(draft, [record.name for record in records])
        with closing(_unsynced(draft)) as connection, connection:
            for study_id, record in zip(study_ids, records, strict=True):
                for number, trial in enumerate(_trials(record)):
                    _insert_trial(connection, study_id, number, trial)
        draft.replace(folder / "study.db")
    except (SQLAlchemyError, sqlite3.Error, optuna.exceptions.StorageInternalError) as error:
        raise InputError(
            f"{folder / 'study.db'}: cannot be written: {str(error).splitlines()[0]}"
        ) from None
    finally:
        draft.unlink(missing_ok=True)


def _create_studies(path: Path, names: list[str]) -> list[int]:
    with quiet_optuna():
        # The path goes round the URL, in which a folder's ? or % would mean something else.
        storage = optuna.storages.RDBStorage(
            "sqlite:///study.db", engine_kwargs={"creator": lambda: _unsynced(path)}
        )
        study_ids = [storage.create_new_study([StudyDirection.MAXIMIZE], name) for name in names]
    storage.remove_session()
    storage.engine.dispose()
    return study_ids


def _unsynced(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, check_same_thread=False)
    connection.executescript(
        "PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY"
    )  # a draft can be made again
    return connection


def _insert_trial(
    connection: sqlite3.Connection, study_id: int, number: int, trial: FrozenTrial
) -> None:
    """Straight into Optuna's tables: its own `add_trials` takes as long for a candidate as the whole search does."""

    def insert(table: str, **cells: object) -> int | None:
        statement = (
            f"INSERT INTO {table} ({', '.join(cells)}) VALUES ({', '.join('?' * len(cells))})"
        )
        return connection.execute(statement, list(cells.values())).lastrowid

    times = dict.fromkeys(
        ("datetime_start", "datetime_complete"), f"{trial.datetime_start:%Y-%m-%d %H:%M:%S.%f}"
    )
    trial_id = insert("trials", number=number, study_id=study_id, state=trial.state.name, **times)
    if trial.value is not None:
        insert(
            "trial_values", trial_id=trial_id, objective=0, value=trial.value, value_type="FINITE"
        )
    for name, distribution in trial.distributions.items():
        value, described = (
            distribution.to_internal_repr(trial.params[name]),
            distribution_to_json(distribution),
        )
        insert(
            "trial_params",
            trial_id=trial_id,
            param_name=name,
            param_value=value,
            distribution_json=described,
        )
    for key, attribute in trial.user_attrs.items():
        insert(
            "trial_user_attributes", trial_id=trial_id, key=key, value_json=json.dumps(attribute)
        )


def _trials(record: ClassRecord) -> list[FrozenTrial]:
    """The value is the mean scaled gain over the default. Dropped candidates are pruned, so none can pass for best."""
    table, trials = record.table, []
    scaled = table.scaled()
    gains = scaled - np.nan_to_num(scaled[DEFAULT])
    for candidate, params in enumerate(record.state.candidates):
        scored = ~np.isnan(table.scores[candidate])
        if not table.was_run[candidate].any():
            continue
        value = (
            None if table.has_failed[candidate].any() else float(gains[candidate, scored].mean())
        )
        mean = (
            record.target.direction.sign * float(table.scores[candidate, scored].mean())
            if scored.any()
            else None
        )
        trial = as_trial(
            record.space,
            params,
            value,
            candidate=candidate,
            runs=int(table.was_run[candidate].sum()),
            mean_score=mean,
        )
        if value is not None and not (candidate in record.state.finalists and scored.all()):
            trial.state = TrialState.PRUNED
        trials.append(trial)
    return trials
