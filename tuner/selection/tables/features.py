"""A table of `instance,<feature>,...`."""

from collections.abc import Sequence
from dataclasses import dataclass

from instances.files.errors import InputError
from instances.files.headers import fold
from tuner.selection.scenario import Floats
from tuner.selection.tables.cells import TableSource, as_sheet, name_of, read_numbers

_MISSING = ("", "?", "na", "n/a", "nan", "null", "#n/a")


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
        names = [title for title in sheet.titles if fold(title) not in ("instance", "")]
    if not names:
        raise InputError(f"{name_of(source)}, header: has no feature beside 'instance'")

    instances = sheet.distinct_texts("instance")
    return FeatureTable(names, instances, read_numbers(sheet, names, _MISSING))
