"""Whether a folder's runs.csv says what its store does, in whatever order and spelling."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from instances.files.sheets import Sheet, read_sheet
from tuner.execution.store import Store
from tuner.reports.run_table import run_cells

_IDENTITY = ("class", "phase", "instance", "label", "method", "seed", "score")
_WHERE_PRESENT = ("ratio", "budget", "time", "work", "work_spent", "bound", "iterations")
_DIGITS = 13  # a spreadsheet saves 15


class TableCheck(NamedTuple):
    edited_lines: list[int]  # that are no stored run
    missing_runs: int  # that are stored, beyond those that such lines may stand for


def check_run_table(store: Store) -> TableCheck:
    """A folder without the file has nothing to contradict its store."""
    path = store.folder / "runs.csv"
    if not path.is_file():
        return TableCheck([], 0)

    sheet = read_sheet(path, _IDENTITY)
    runs = list(run_cells(store))

    params = sorted({column for run in runs for column in run if column.startswith("param_")})
    optional = [column for column in (*_WHERE_PRESENT, *params) if sheet.columns(column)]

    stored_columns = []
    written_columns = []
    for column in (*_IDENTITY, *optional):
        values = [run.get(column) for run in runs]
        stored_columns.append(map(_spelt, values))
        written_columns.append(map(_spelt, _written_like(values, sheet, column)))

    unmatched = Counter(zip(*stored_columns, strict=True))
    edited = []
    for line, run in zip(sheet.lines, zip(*written_columns, strict=True), strict=True):
        if unmatched[run]:
            unmatched[run] -= 1
        else:
            edited.append(line)

    return TableCheck(edited, max(unmatched.total() - len(edited), 0))


def _written_like(stored: list[object], sheet: Sheet, header: str) -> Sequence[object]:
    """The sheet's column: as numbers, where the stored values are."""
    column = sheet.column(header)
    if all(value is None or _is_number(value) for value in stored):
        return [None if number is None else float(number) for number in sheet.numbers_in(column)]

    return [cells[column] for cells in sheet.rows]


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _spelt(value: object) -> str:
    if _is_number(value):
        return f"{value:.{_DIGITS}g}"

    return "" if value is None else str(value).strip()
