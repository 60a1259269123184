"""best.json, which derives from a finished study's store."""

import json
from dataclasses import asdict
from typing import Any

from instances.files.text import write_text
from tuner.execution.store import Store
from tuner.search.results import ClassResult, load_results
from tuner.space.space import Space
from tuner.study.stored_target import StoredTarget

FORMAT = 1


def write_best(store: Store) -> None:
    """Write it, unless the study is unfinished."""
    results = load_results(store)
    if not results:
        return

    target = StoredTarget.from_definition(store.definition["target"])
    document = {
        "format": FORMAT,
        "study": store.definition["name"],
        "method": target.name,
        "time": None,
    }
    if target.limit is not None:
        document[target.limit.clock.value] = target.limit.amount

    if target.runtime is not None:
        document["runtime"] = asdict(target.runtime)

    document["direction"] = target.direction
    document["fixed"] = target.params
    document["default"] = Space.from_definition(store.definition["space"]).default
    document["classes"] = {name: _class_entry(result) for name, result in results.items()}

    text = json.dumps(document, indent=1, ensure_ascii=False)
    write_text(store.folder / "best.json", text + "\n")


def _class_entry(result: ClassResult) -> dict[str, Any]:
    return {
        "recommended": result.winner.recommended,
        "verdict": result.winner.test.verdict,
        **result.as_json(),
    }
