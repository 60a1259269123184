"""Flags that several commands share, turned into what the library takes."""

import os
from argparse import Namespace
from pathlib import Path

from instances.errors import InputError
from instances.loading import load
from instances.model import Instance


def assignments_of(flag: str, texts: list[str]) -> dict[str, str]:
    for text in texts:
        if "=" not in text:
            raise InputError(f"{flag} {text}: expected NAME=VALUE")
    return {name.strip(): value.strip() for name, _, value in (text.partition("=") for text in texts)}


def load_instance(options: Namespace) -> Instance:
    columns = assignments_of("--column", options.column)
    return load(options.instance, customers=options.customers, columns=columns, default_cost=options.default_cost)


def backlog_flags(options: Namespace) -> list[str]:
    given = [
        ("customers", options.customers),
        ("default-cost", options.default_cost),
        *(("column", c) for c in options.column),
    ]
    return [f"--{flag}={value}" for flag, value in given if value is not None]


def check_outputs(options: Namespace) -> None:
    """Refuse --out and --plot before the solver runs, and not once its time is spent."""
    if options.plot:
        from tuner.reports.figures import check_picture_path

        check_picture_path(options.plot)
    for path in filter(None, (options.out, options.plot)):
        check_output(path, options.instance, options.customers)


def check_output(path: str, *inputs: str | None) -> None:
    target = Path(os.path.realpath(path))
    if any(given and Path(os.path.realpath(given)) == target for given in inputs):
        raise InputError(f"{path}: writing it would overwrite an input")
    if os.path.isdir(target) or not os.path.isdir(target.parent):  # noqa: PTH112
        raise InputError(f"{path}: cannot be written: it is a folder, or its folder does not exist")
