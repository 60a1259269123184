"""best.json, which derives from a finished study's store."""

import json

from instances.files.text import write_text
from tuner.execution.store import Store
from tuner.study.stored_target import StoredTarget

FORMAT = 1


def write_best(store: Store) -> None:
    """Write it, unless the study is unfinished."""
    results = store.note("results")
    if results is None:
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

    document["direction"] = target.direction
    document["fixed"] = target.params
    document["classes"] = {}
    for name, result in results.items():
        document["classes"][name] = {key: result[key] for key in result if key != "keys"}

    text = json.dumps(document, indent=1, ensure_ascii=False)
    write_text(store.folder / "best.json", text + "\n")
