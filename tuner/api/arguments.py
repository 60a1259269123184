"""Checks of arguments that several public functions take."""

from collections.abc import Collection
from typing import Protocol, runtime_checkable

from instances.files.errors import Argument, InputError, unknown


@runtime_checkable
class Cluster(Protocol):
    """One of Dask's, which will do for its scheduler's address."""

    scheduler_address: str


Scheduler = str | Cluster | None


def check_at_least(name: str, value: int | None, least: int) -> None:
    """Refuse a whole number that is too small. None stands for an argument that was not given."""
    if value is not None and value < least:
        raise InputError(Argument(name), f" must be at least {least}, not {value}")


def chosen_class(class_name: str | None, names: Collection[str]) -> str:
    """The class that is named, or else a study's only one."""
    if class_name is None and len(names) == 1:
        return next(iter(names))

    if class_name is None:
        cause = f"the study has the classes {', '.join(names)}; choose one with "
        raise InputError(cause, Argument("class_name"))

    if class_name not in names:
        raise InputError(Argument("class_name"), f": {unknown('class', class_name, names)}")

    return class_name
