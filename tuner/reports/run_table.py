"""runs.csv: a row for each stored run."""

from instances.files.sheets import write_sheet
from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.space.values import as_text

_SETTING = ("phase", "instance", "ratio", "budget", "time", "seed", "label", "method")
_OUTCOME = ("score", "seconds", "iterations", "status", "stop", "version", "bound")


def write_run_table(store: Store) -> None:
    rows = store.ordered_rows()
    params = [f"param_{name}" for name in sorted({name for row in rows for name in row.params})]
    features = [
        f"feature_{name}" for name in dict.fromkeys(name for row in rows for name in row.features)
    ]
    header = ["class", *_SETTING, *params, *features, *_OUTCOME, *_clock_columns(rows)]
    tuned_keys = {
        tuned for result in (store.note("results") or {}).values() for tuned, _ in result["keys"]
    }
    lines = []
    for row in rows:
        cells = vars(row) | {"class": row.cls, "repeatable": as_text(row.repeatable)}
        cells |= {f"param_{name}": value for name, value in row.params.items()}
        cells |= {f"feature_{name}": value for name, value in row.features.items()}
        # Raising `runs` can change the winner, and the earlier winner's test runs must not pass for the new one's.
        if tuned_keys and (row.phase, row.label) == ("test", "tuned") and row.key not in tuned_keys:
            cells["label"] = "superseded"
        lines.append([cells.get(name) for name in header])
    write_sheet(store.folder / "runs.csv", header, lines)


def _clock_columns(rows: list[Row]) -> list[str]:
    """Last, and only where they say something, so that every other column keeps its place."""
    if any(row.work is not None for row in rows):
        return ["work", "work_spent", "repeatable"]

    if any(row.pace is not None for row in rows):
        return ["pace"]

    return []
