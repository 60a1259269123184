"""runs.csv: a row for each stored run."""

from collections.abc import Iterator
from dataclasses import replace

from instances.files.sheets import write_sheet
from tuner.execution.rows import Row
from tuner.execution.store import Store
from tuner.execution.tasks import TEST
from tuner.measuring.study_file import FEATURES_NOTE, KIND, is_of_own_solvers
from tuner.nrp.selection.early_scores import EARLY_COLUMNS, early_scores
from tuner.space.values import as_text

_SETTING = ("class", "phase", "instance", "ratio", "budget", "time", "seed", "label", "method")
_OUTCOME = ("score", "seconds", "iterations", "status", "stop", "version", "bound")


def write_run_table(store: Store) -> None:
    header = _header(_rows_with_features(store))
    if is_of_own_solvers(store.definition):
        header.append("direction")

    lines = [[cells.get(column) for column in header] for cells in run_cells(store)]
    write_sheet(store.folder / "runs.csv", header, lines)


def run_cells(store: Store) -> Iterator[dict[str, object]]:
    """Each run's values, by column."""
    winner_keys = _winner_keys(store)
    direction = store.definition.get("direction")

    for row in _rows_with_features(store):
        cells = _cells(row)
        if direction is not None:
            cells["direction"] = direction
        if _is_superseded(row, winner_keys):
            cells["label"] = "superseded"

        yield cells


def _rows_with_features(store: Store) -> list[Row]:
    """A user's own instances get theirs from the measurement's table."""
    features = store.note(FEATURES_NOTE)
    if not features:
        return store.ordered_rows()

    return [replace(row, features=features.get(row.instance, {})) for row in store.ordered_rows()]


def _header(rows: list[Row]) -> list[str]:
    """Parameters stand in alphabetical order, and features as they first appear."""
    params: dict[str, object] = {}
    features: dict[str, object] = {}
    for row in rows:
        params |= _param_cells(row)
        features |= _feature_cells(row)

    header = [*_SETTING, *sorted(params), *features, *_OUTCOME, *_clock_columns(rows)]
    if any(row.worker for row in rows):
        header.append("worker")
    if any(_early_cells(row) for row in rows):
        header += EARLY_COLUMNS

    return header


def _clock_columns(rows: list[Row]) -> list[str]:
    """Last, and only where they say something, so that every other column keeps its place."""
    columns = []
    if any(row.pace is not None for row in rows):
        columns.append("pace")
    if any(row.work is not None for row in rows):
        columns += ["work", "work_spent", "repeatable"]

    return columns


def _cells(row: Row) -> dict[str, object]:
    return {
        **vars(row),
        **_param_cells(row),
        **_feature_cells(row),
        **_early_cells(row),
        "class": row.cls,
        "repeatable": as_text(row.repeatable),
    }


def _param_cells(row: Row) -> dict[str, object]:
    return {f"param_{name}": value for name, value in row.params.items()}


def _feature_cells(row: Row) -> dict[str, object]:
    return {f"feature_{name}": value for name, value in row.features.items()}


def _early_cells(row: Row) -> dict[str, float]:
    """Only a measurement has them, for its selector."""
    if row.phase != KIND or row.limit is None or not row.trace:
        return {}

    return early_scores(row.trace, row.limit)


def _winner_keys(store: Store) -> set[str]:
    """The keys of the test runs of each class's winner; none before any class is tested."""
    results = store.note("results") or {}

    keys: set[str] = set()
    for result in results.values():
        keys.update(tuned_key for tuned_key, _default_key in result["keys"])

    return keys


def _is_superseded(row: Row, winner_keys: set[str]) -> bool:
    """Whether this run tested an earlier winner, which raising `runs` has since replaced."""
    if not winner_keys:
        return False

    return row.phase == TEST and row.label == "tuned" and row.key not in winner_keys
