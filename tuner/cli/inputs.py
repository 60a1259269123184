"""Flags that several commands share, turned into what the library takes."""

import os
from argparse import Namespace
from pathlib import Path

from instances.files.errors import InputError
from instances.loading import load
from instances.model import Instance


def assignments_of(flag: str, texts: list[str]) -> dict[str, str]:
    """The names and values of a flag that is given as NAME=VALUE."""
    assignments = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"{flag} {text}: expected NAME=VALUE")

        assignments[name.strip()] = value.strip()

    return assignments


def load_instance(options: Namespace) -> Instance:
    return load(
        options.instance,
        customers=options.customers,
        columns=assignments_of("--column", options.column),
        default_cost=options.default_cost,
    )


def check_outputs(options: Namespace) -> None:
    """Refuse --out and --plot before the solver runs, and not once its time is spent."""
    if options.plot:
        from tuner.reports.figures import check_picture_path  # start-up time: Matplotlib

        check_picture_path(options.plot)

    for path in (options.out, options.plot):
        if path:
            check_output(path, options.instance, options.customers)


def check_output(path: str, *inputs: str | None) -> None:
    # os.path, because pathlib raises on a name that is too long, and on a loop of links.
    target = Path(os.path.realpath(path))

    if any(given and Path(os.path.realpath(given)) == target for given in inputs):
        raise InputError(f"{path}: writing it would overwrite an input")

    if os.path.isdir(target) or not os.path.isdir(target.parent):  # noqa: PTH112
        cause = "it is a folder, or its folder does not exist"
        raise InputError(f"{path}: cannot be written: {cause}")


def names_in(text: str | None) -> list[str]:
    """Of a flag that takes them with commas between."""
    return [] if text is None else [name.strip() for name in text.split(",")]
