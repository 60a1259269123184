"""Each class's race, as the store's notes keep it, and with it all that a report needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tuner.execution.jobs import CAPPED
from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.search.race.state import RaceState
from tuner.search.results import ClassResult, load_results
from tuner.search.runtimes import RuntimeTable
from tuner.search.scores import ScoreTable
from tuner.search.verdict import Winner
from tuner.space.space import Space
from tuner.study.aggregate import stored_aggregate
from tuner.study.stored_target import StoredTarget

NOTICES = "notices"  # the note that has the warnings about the study's files
MIN_MODELLED = 4  # candidates with a score, for their parameters' effects


class StoredRace(NamedTuple):
    state: RaceState
    keys: list[str]  # the store's, for each of the state's runs


@dataclass(frozen=True)
class ClassRecord:
    """All that is stored of one class, finished or not."""

    name: str
    space: Space
    target: StoredTarget
    state: RaceState
    table: ScoreTable  # of the training runs that have been made
    result: ClassResult | None

    @property
    def winner(self) -> Winner | None:
        return None if self.result is None else self.result.winner

    @property
    def scored_count(self) -> int:
        """The candidates that have a score."""
        return int((~np.isnan(self.table.scores)).any(axis=1).sum())


def save_race(store: Store, name: str, state: RaceState, keys: list[str]) -> None:
    store.write_note(f"race/{name}", {"state": state.as_stored(), "keys": keys})


def load_race(store: Store, name: str) -> StoredRace | None:
    """None if the class's race has not begun."""
    note = store.note(f"race/{name}")
    if note is None:
        return None

    return StoredRace(RaceState.from_stored(note["state"]), note["keys"])


def class_records(store: Store) -> list[ClassRecord]:
    """In the order of the study's classes."""
    definition = store.definition
    space = Space.from_definition(definition["space"])
    target = StoredTarget.from_definition(definition["target"])
    results = load_results(store)

    records = []
    for name, cls in definition["class"].items():
        race = load_race(store, name) or _race_not_begun(space)
        table = _score_table(store, race, target, len(cls["train"]))
        records.append(ClassRecord(name, space, target, race.state, table, results.get(name)))

    return records


def _race_not_begun(space: Space) -> StoredRace:
    state = RaceState(max_runs=0, candidates=[space.default], block_count=1)
    return StoredRace(state, keys=[])


def _score_table(
    store: Store, race: StoredRace, target: StoredTarget, instance_count: int
) -> ScoreTable:
    """Without the runs that an interrupted study has planned and not made."""
    runs = []
    rows = []
    for run, key in zip(race.state.runs, race.keys, strict=True):
        if key in store.rows:
            runs.append(run)
            rows.append(store.rows[key])

    scores = [target.direction.oriented(row.score) for row in rows]
    layout = (race.state.table_shape, instance_count, stored_aggregate(store.definition))

    if target.runtime is None:
        return ScoreTable(runs, scores, *layout)

    return RuntimeTable(runs, scores, *layout, capped=capped_places(rows))


def capped_places(rows: Sequence[Row]) -> set[int]:
    return {index for index, row in enumerate(rows) if row.stop == CAPPED}
