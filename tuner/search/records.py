"""A race as the store keeps it."""

from dataclasses import dataclass
from typing import Any

from tuner.execution.store import Store
from tuner.search.race import RaceState
from tuner.search.scores import ScoreTable
from tuner.search.verdict import Comparison, Winner
from tuner.space.space import Space
from tuner.study.stored_target import StoredTarget


@dataclass(frozen=True)
class ClassRecord:
    """All that is stored of one class, finished or not."""

    name: str
    space: Space
    target: StoredTarget
    state: RaceState
    table: ScoreTable
    result: dict[str, Any] | None

    @property
    def winner(self) -> Winner | None:
        if self.result is None:
            return None
        return Winner(
            self.result["params"], self.result["is_default"], Comparison(**self.result["test"])
        )


def save_race(store: Store, name: str, state: RaceState, keys: list[str]) -> None:
    store.write_note(f"race/{name}", {"state": vars(state), "keys": keys})


def load_race(store: Store, name: str) -> tuple[RaceState, list[str]] | None:
    """The race, and the store's key for each of its runs."""
    note = store.note(f"race/{name}")
    return None if note is None else (RaceState(**note["state"]), note["keys"])


def class_records(store: Store) -> list[ClassRecord]:
    definition, results = store.definition, store.note("results") or {}
    space, target = (
        Space.from_definition(definition["space"]),
        StoredTarget.from_definition(definition["target"]),
    )
    records = []
    for name, cls in definition["class"].items():
        state, keys = load_race(store, name) or (RaceState(0, [space.default], blocks=1), [])
        made = [
            (run, store.rows[key].score)
            for run, key in zip(state.runs, keys, strict=True)
            if key in store.rows
        ]
        scores = [target.direction.oriented(score) for _, score in made]
        table = ScoreTable(
            [run for run, _ in made],
            scores,
            (len(state.candidates), state.blocks),
            len(cls["train"]),
        )
        records.append(ClassRecord(name, space, target, state, table, results.get(name)))
    return records
