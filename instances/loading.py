"""From a file or a generated name to an instance."""

import os
from collections.abc import Mapping
from pathlib import Path

from instances.files.errors import InputError
from instances.files.text import read_text
from instances.formats.backlog import BacklogOptions, looks_like_backlog, parse_backlog
from instances.formats.sukp import looks_like_sukp, parse_sukp
from instances.formats.xuan import parse_xuan
from instances.generator import generate
from instances.model import Instance
from instances.names import is_generated_name

_NO_OPTIONS = BacklogOptions()


def load(
    source: str | Path,
    *,
    customers: str | Path | None = None,
    columns: Mapping[str, str] | None = None,
    default_cost: float | None = None,
) -> Instance:
    """Read a file, its format told from its content, or generate the instance that a name stands for.

    The options are for a backlog: its file of customers, the file's own names for columns, and a cost for rows
    without one.
    """
    name, options = str(source), BacklogOptions(customers, columns or {}, default_cost)
    if isinstance(source, str) and is_generated_name(name) and not os.path.isfile(name):  # noqa: PTH113
        _refuse_options(name, options)
        return generate(name)
    if not os.path.exists(name):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        raise InputError(f"{name}: no such file, and not a generated name such as a2000-1500-400:7")
    return parse(name, read_text(name), options)


def parse(name: str, text: str, options: BacklogOptions = _NO_OPTIONS) -> Instance:
    if not text.strip():
        raise InputError(f"{name}: the file is empty")
    if not looks_like_sukp(text) and looks_like_backlog(name, text, options):
        return parse_backlog(name, text, options)
    _refuse_options(name, options)
    return parse_sukp(name, text) if looks_like_sukp(text) else parse_xuan(name, text)


def _refuse_options(name: str, options: BacklogOptions) -> None:
    if options != _NO_OPTIONS:
        raise InputError(
            f"{name}: is not a backlog, so --customers, --column and --default-cost do not apply"
        )


def as_instance(instance: Instance | str | Path) -> Instance:
    """The instance itself, or the one that a file or a generated name stands for."""
    return instance if isinstance(instance, Instance) else load(instance)
