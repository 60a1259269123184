"""A table of `instance,<feature>,...`."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

from instances.files.errors import InputError
from instances.files.sheets import Sheet
from tuner.selection.scenario import Floats
from tuner.selection.tables.cells import (
    MISSING,
    TableSource,
    as_sheet,
    is_of_text,
    name_of,
    read_numbers,
    titles_beside_instance,
)


@dataclass(frozen=True, eq=False)
class FeatureTable:
    names: list[str]
    instances: list[str]  # as written
    values: Floats  # a row for each instance, with NaN for a missing value


def read_features(
    source: TableSource, wanted: Sequence[str] = (), optional: Sequence[str] = ()
) -> FeatureTable:
    """The `wanted` features, of which the `optional` ones need no column; by default, all."""
    sheet = as_sheet(source, ["instance"])

    names = [name for name in wanted if name not in optional or sheet.columns(name)]
    if not names:
        names = _numeric_titles(sheet)
    if not names:
        raise InputError(f"{name_of(source)}, header: has no feature beside 'instance'")

    instances = sheet.distinct_texts("instance")
    return FeatureTable(names, instances, read_numbers(sheet, names, MISSING))


def _numeric_titles(sheet: Sheet) -> list[str]:
    titles = []
    for title in titles_beside_instance(sheet):
        if is_of_text(sheet, title):
            doubt = f"the column {title!r} has text and no number, so it is no feature"
            warnings.warn(f"{sheet.name}, header: {doubt}", stacklevel=1)
        else:
            titles.append(title)

    return titles
