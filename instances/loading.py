"""From a file or a generated name to an instance."""

import os
from collections.abc import Mapping
from pathlib import Path

from instances.files.argument_types import checks_types
from instances.files.content import Content, read_content
from instances.files.errors import Argument, InputError
from instances.formats.backlog.options import BacklogOptions
from instances.formats.backlog.reader import looks_like_backlog, parse_backlog
from instances.formats.sukp import looks_like_sukp, parse_sukp
from instances.formats.xuan import parse_xuan
from instances.generator import generate
from instances.model import Instance
from instances.names import is_generated_name

_NO_OPTIONS = BacklogOptions()


@checks_types()
def load(
    source: str | Path,
    *,
    customers: str | Path | None = None,
    columns: Mapping[str, str] | None = None,
    default_cost: float | None = None,
) -> Instance:
    """Read an instance from a file, or generate the one that a name stands for.

    The format is told from the content: Xuan's, set-union knapsack, or a backlog in CSV or
    .xlsx. Any of them may be gzipped.

    Args:
        source: A file, or a generated name such as "a2000-1500-400:7". A file of that name comes
            first, and a `Path` is always a file.
        customers: For a backlog, a CSV or .xlsx file with the columns id, value and requests.
        columns: For a backlog, the file's own titles for any of id, title, cost, value, requires,
            blocks, with, excludes and status, such as {"value": "Votes"}.
        default_cost: For a backlog, the cost of rows that have none.

    Returns:
        The instance. Its `labels` keep the file's own ids and units.

    Raises:
        InputError: If a file is missing or bad, the name is bad, or a backlog's arguments come
            with a source of another kind.

    Example:
        >>> from instances import load
        >>> load("a200-150-40:7")
        Instance(name='a200-150-40:7', n=200, m=150, k=40)
        >>> backlog = load("examples/backlog.csv", customers="examples/customers.csv")
        >>> backlog.labels.requirement_ids[:3]
        ('ACCOUNT', 'SSO', 'CATALOG')
    """
    name = str(source)
    options = BacklogOptions(customers, columns or {}, default_cost)

    # os.path, because pathlib raises on a name that is too long.
    is_file = os.path.isfile(name)  # noqa: PTH113
    exists = os.path.exists(name)  # noqa: PTH110

    if isinstance(source, str) and is_generated_name(name) and not is_file:
        _refuse_backlog_options(name, options)
        return generate(name)

    if not exists:
        raise InputError(f"{name}: no such file, and not a generated name such as a2000-1500-400:7")

    return parse(name, read_content(name), options)


def as_instance(instance: Instance | str | Path) -> Instance:
    """The instance itself, or the one that a file or a generated name stands for."""
    if isinstance(instance, Instance):
        return instance

    return load(instance)


def parse(name: str, content: Content, options: BacklogOptions = _NO_OPTIONS) -> Instance:
    """The instance in a file's content, whichever its format."""
    if isinstance(content, str):
        return _parse_text(name, content, options)

    return parse_backlog(name, content, options)


def _parse_text(name: str, text: str, options: BacklogOptions) -> Instance:
    if not text or text.isspace():
        raise InputError(f"{name}: the file is empty")

    if looks_like_sukp(text):
        _refuse_backlog_options(name, options)
        return parse_sukp(name, text)

    if looks_like_backlog(name.lower().removesuffix(".gz"), text, options):
        return parse_backlog(name, text, options)

    _refuse_backlog_options(name, options)
    return parse_xuan(name, text)


def _refuse_backlog_options(name: str, options: BacklogOptions) -> None:
    if options != _NO_OPTIONS:
        raise InputError(
            f"{name}: is not a backlog, so ",
            Argument("customers"),
            ", ",
            Argument("columns"),
            " and ",
            Argument("default_cost"),
            " do not apply",
        )
