"""Telling flags and counts from links, where ids are small numbers too."""

from instances.files.sheets import Sheet
from instances.formats.backlog.ids import Ids
from instances.formats.backlog.roles import title_key, vocabulary

# Unlike "Depends on", these titles may ask "is it one?" or "how many?".
_FLAG_TITLES = vocabulary("blocker, blocking, is blocking, dependency, prerequisite, conflict")
_COUNT_TITLES = vocabulary(
    "blockers, dependencies, deps, dependents, prerequisites, prereqs, predecessors, successors, "
    "conflicts, exclusions"
)


def may_be_tally(sheet: Sheet, column: int, ids: Ids) -> bool:
    """Whether a column with a title of links reads as flags or counts."""
    texts = {cells[column] for cells in sheet.rows}
    numbers = texts - {""}
    if not numbers or not all(text.isdigit() for text in numbers):
        return False

    title = sheet.titles[column]
    if "#" in title and not title.endswith("#"):  # "Dependency #" is an id
        return True

    key = title_key(title)
    if key in _FLAG_TITLES and numbers == {"1"}:
        return True

    # A tally has zeros or fills every row, but some item always needs no other.
    has_zeros = "0" in numbers and ids.row_of("0") is None
    return key in _FLAG_TITLES | _COUNT_TITLES and (has_zeros or "" not in texts)
