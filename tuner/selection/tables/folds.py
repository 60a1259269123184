"""A table of `instance,fold`."""

import re
import unicodedata
import warnings

import numpy as np

from instances.files.errors import InputError
from instances.files.sheets import Sheet
from tuner.selection.tables.cells import TableSource, as_sheet, composed, name_of
from tuner.selection.validation import Folds

_ZERO_DECIMALS = re.compile(r"(?<=\d)[.,]0+$")


def read_folds(source: TableSource, instances: list[str]) -> Folds:
    """The fold of each of these instances, numbered from 0."""
    sheet = as_sheet(source, ["instance", "fold"])
    listed = composed(sheet.distinct_texts("instance"))
    fold_of = dict(zip(listed, _fold_names(sheet), strict=True))

    for instance in instances:
        if instance not in fold_of:
            raise InputError(f"{name_of(source)}: the instance {instance!r} has no fold")

    names, folds = np.unique([fold_of[instance] for instance in instances], return_inverse=True)
    if len(names) < 2:
        raise InputError(f"{name_of(source)}: cross-validation needs at least two folds")

    return folds


def _fold_names(sheet: Sheet) -> list[str]:
    """Any text names a fold, but 1 and 1.0 name the same one."""
    texts = [unicodedata.normalize("NFKC", text) for text in sheet.texts("fold")]
    names = [_ZERO_DECIMALS.sub("", text) for text in texts]

    worded = [row for row, name in enumerate(names) if not name.isdigit()]
    if 0 < len(worded) < len(names):
        row = worded[0]
        doubt = f"other folds are numbered, and {names[row]!r} counts as a fold of its own"
        warnings.warn(f"{sheet.place(row)}: {doubt}", stacklevel=1)

    return names
