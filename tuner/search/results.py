"""Each class's winner and test, as the store's notes keep them."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from tuner.execution.store import Store
from tuner.search.verdict import Comparison, Winner, compare, corrected
from tuner.statistics import Floats
from tuner.study.aggregate import Aggregate
from tuner.study.stored_target import StoredTarget

_NOTE = "results"
_OF_SPEED = ("speedup", "speedup_interval", "tuned_timeouts", "default_timeouts")


class KeyPair(NamedTuple):
    """The store's keys for the two test runs on one instance and seed."""

    tuned: str
    default: str


@dataclass(frozen=True)
class ClassResult:
    """What a finished study keeps of a class."""

    winner: Winner
    features: dict[str, float]  # of a typical training instance
    test_keys: list[KeyPair]  # instance by instance, and within one seed by seed

    def as_json(self) -> dict[str, Any]:
        """All but the keys."""
        winner = asdict(self.winner)
        if math.isnan(self.winner.test.gain):
            winner["test"]["gain"] = None  # JSON has no NaN

        if self.winner.test.tuned_timeouts is None:
            for name in _OF_SPEED:
                del winner["test"][name]

        if self.winner.test.aggregate == Aggregate.RELATIVE:
            del winner["test"]["aggregate"]

        return {**winner, "features": self.features}

    def as_stored(self) -> dict[str, Any]:
        return {**self.as_json(), "keys": self.test_keys}

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        test = dict(stored["test"])
        if test["gain"] is None:
            test["gain"] = math.nan
        for name in ("gain_interval", "speedup_interval"):
            if test.get(name) is not None:
                test[name] = tuple(test[name])  # JSON made it a list

        return cls(
            winner=Winner(stored["params"], stored["is_default"], Comparison(**test)),
            features=stored.get("features", {}),
            test_keys=[KeyPair(*pair) for pair in stored["keys"]],
        )


def save_results(store: Store, results: Mapping[str, ClassResult]) -> None:
    store.write_note(_NOTE, {name: result.as_stored() for name, result in results.items()})


def discard_results(store: Store) -> None:
    store.write_note(_NOTE, None)


def load_results(store: Store) -> dict[str, ClassResult]:
    """By class; empty until the whole study has finished."""
    note = store.note(_NOTE) or {}
    results = {name: ClassResult.from_stored(stored) for name, stored in note.items()}

    # An older store's tests lack the effect size, and count failures into the gain.
    if any(result.winner.test.effect_size is None for result in results.values()):
        return _tested_again(store, results)

    return results


def paired_scores(store: Store, keys: list[KeyPair], instance_count: int) -> tuple[Floats, Floats]:
    """The winner's scores and the default's, by instance and seed, with NaN for a failed run."""
    tuned = np.array([store.rows[pair.tuned].score for pair in keys], dtype=float)
    default = np.array([store.rows[pair.default].score for pair in keys], dtype=float)
    return tuned.reshape(instance_count, -1), default.reshape(instance_count, -1)


def _tested_again(store: Store, results: dict[str, ClassResult]) -> dict[str, ClassResult]:
    """From the stored test runs."""
    direction = StoredTarget.from_definition(store.definition["target"]).direction

    winners = {}
    for name, result in results.items():
        tuned, default = paired_scores(store, result.test_keys, result.winner.test.pairs)
        winners[name] = replace(result.winner, test=compare(tuned, default, direction.sign))

    winners = corrected(winners)
    return {name: replace(result, winner=winners[name]) for name, result in results.items()}
