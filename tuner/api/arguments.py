"""Checks of arguments that several public functions take."""

import operator

from instances.files.errors import Argument, InputError


def check_at_least(name: str, value: int | None, least: int) -> None:
    """Refuse a whole number that is too small. None stands for an argument that was not given."""
    if value is not None and operator.index(value) < least:
        raise InputError(Argument(name), f" must be at least {least}, not {value}")
