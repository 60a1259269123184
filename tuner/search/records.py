"""A race as the store keeps it, and best.json, which derives from it."""

import json
from dataclasses import dataclass
from typing import Any

from instances.text import write_text
from tuner.execution.store import Store
from tuner.search.race import RaceState
from tuner.search.scores import ScoreTable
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
    if target.work is not None:  # only then, so that a timed study's file is rebuilt as it was
        about["work"] = target.work

    return {"format": FORMAT, **about, "direction": target.direction, "fixed": target.params, "classes": classes}


def write_best(store: Store) -> None:
    if (document := best_document(store)) is not None:
        write_text(store.folder / "best.json", json.dumps(document, indent=1, ensure_ascii=False) + "\n")
