"""A race as the store keeps it, and the files that derive from it: best.json and study.db."""

import json
import os
import sqlite3
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import optuna
from optuna.trial import FrozenTrial, TrialState
from sqlalchemy.exc import SQLAlchemyError

from instances.errors import InputError
from instances.text import write_text
from tuner.execution.store import Store
from tuner.search.race import DEFAULT, RaceState
from tuner.search.scores import ScoreTable
from tuner.search.trials import as_trial, quiet_optuna
from tuner.search.verdict import Comparison, Winner
from tuner.study.space import Space
from tuner.study.targets import Target
from tuner.winners import FORMAT


@dataclass(frozen=True)
class ClassRecord:
    """All that is stored of one class, finished or not."""

    name: str
    space: Space
    target: Target
    state: RaceState
    table: ScoreTable
    result: dict[str, Any] | None

    @property
    def winner(self) -> Winner | None:
        if self.result is None:
            return None
        return Winner(self.result["params"], self.result["is_default"], Comparison(**self.result["test"]))


def save_race(store: Store, name: str, state: RaceState, keys: list[str]) -> None:
    store.write_note(f"race/{name}", {"state": vars(state), "keys": keys})


def load_race(store: Store, name: str) -> tuple[RaceState, list[str]] | None:
    """The race, and the store's key for each of its runs."""
    note = store.note(f"race/{name}")
    return None if note is None else (RaceState(**note["state"]), note["keys"])


def class_records(store: Store) -> list[ClassRecord]:
    definition, results = store.definition, store.note("results") or {}
    space, target = Space.from_dict(definition["space"]), Target(**definition["target"])
    records = []
    for name, cls in definition["class"].items():
        state, keys = load_race(store, name) or (RaceState(0, [space.default], blocks=1), [])
        made = [(run, store.rows[key].score) for run, key in zip(state.runs, keys, strict=True) if key in store.rows]
        scores = [score and score * target.sign for _, score in made]
        table = ScoreTable([run for run, _ in made], scores, (len(state.candidates), state.blocks), len(cls["train"]))
        records.append(ClassRecord(name, space, target, state, table, results.get(name)))
    return records


def best_document(store: Store) -> dict[str, Any] | None:
    """What best.json holds, once the study has ended."""
    if (results := store.note("results")) is None:
        return None
    target = Target(**store.definition["target"])
    classes = {name: {key: value for key, value in result.items() if key != "keys"} for name, result in results.items()}
    about = {"study": store.definition["name"], "method": target.name, "time": target.time}
    return {"format": FORMAT, **about, "direction": target.direction, "fixed": target.params, "classes": classes}


def write_best(store: Store) -> None:
    if (document := best_document(store)) is not None:
        write_text(store.folder / "best.json", json.dumps(document, indent=1, ensure_ascii=False) + "\n")


def write_study_db(store: Store, records: list[ClassRecord]) -> None:
    draft = store.folder.absolute() / f".study.{os.getpid()}.db"
    try:
        with quiet_optuna():
            # The path goes round the URL, in which a folder's ? or % would mean something else.
            engine = {"creator": lambda: _unsynced(draft)}
            storage = optuna.storages.RDBStorage("sqlite:///study.db", engine_kwargs=engine)
            for record in records:
                study = optuna.create_study(storage=storage, study_name=record.name, direction="maximize")
                study.add_trials(_trials(record))
            storage.remove_session()
            storage.engine.dispose()
        draft.replace(store.folder / "study.db")
    except (SQLAlchemyError, optuna.exceptions.StorageInternalError) as error:
        raise InputError(f"{store.folder / 'study.db'}: cannot be written: {str(error).splitlines()[0]}") from None
    finally:
        draft.unlink(missing_ok=True)


def _unsynced(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, check_same_thread=False)
    connection.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY")  # a draft can be made again
    return connection


def _trials(record: ClassRecord) -> list[FrozenTrial]:
    """The value is the mean scaled gain over the default. Dropped candidates are pruned, so none can pass for best."""
    table, trials = record.table, []
    scaled = table.scaled()
    gains = scaled - np.nan_to_num(scaled[DEFAULT])
    for candidate, params in enumerate(record.state.candidates):
        scored = ~np.isnan(table.scores[candidate])
        if not table.was_run[candidate].any():
            continue
        value = None if table.has_failed[candidate].any() else float(gains[candidate, scored].mean())
        mean = record.target.sign * float(table.scores[candidate, scored].mean()) if scored.any() else None
        trial = as_trial(
            record.space, params, value, candidate=candidate, runs=int(table.was_run[candidate].sum()), mean_score=mean
        )
        if value is not None and not (candidate in record.state.finalists and scored.all()):
            trial.state = TrialState.PRUNED
        trials.append(trial)
    return trials
