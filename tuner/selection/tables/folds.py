"""A table of `instance,fold`."""

from pathlib import Path

import numpy as np

from instances.files.errors import InputError
from instances.files.sheets import read_sheet
from tuner.selection.tables.cells import composed
from tuner.selection.validation import Folds


def read_folds(path: str | Path, instances: list[str]) -> Folds:
    """The fold of each of these instances, numbered from 0."""
    sheet = read_sheet(path, ["instance", "fold"])
    listed = composed(sheet.distinct_texts("instance"))
    fold_of = dict(zip(listed, sheet.texts("fold"), strict=True))

    for instance in instances:
        if instance not in fold_of:
            raise InputError(f"{path}: the instance {instance!r} has no fold")

    names, folds = np.unique([fold_of[instance] for instance in instances], return_inverse=True)
    if len(names) < 2:
        raise InputError(f"{path}: cross-validation needs at least two folds")

    return folds
