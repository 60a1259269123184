"""From a file or a generated name to an instance."""

import os
from pathlib import Path

from instances.errors import InputError
from instances.generator import generate
from instances.model import Instance
from instances.names import is_generated_name
from instances.sukp import looks_like_sukp, parse_sukp
from instances.text import read_text
from instances.xuan import parse_xuan


def load(source: str | Path) -> Instance:
    """Read a file, its format told from its content, or generate the instance that a name stands for."""
    name = str(source)
    if isinstance(source, str) and is_generated_name(name) and not os.path.isfile(name):  # noqa: PTH113
        return generate(name)
    if not os.path.exists(name):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        raise InputError(f"{name}: no such file, and not a generated name such as a2000-1500-400:7")
    return parse(name, read_text(name))


def parse(name: str, text: str) -> Instance:
    if not text.strip():
        raise InputError(f"{name}: the file is empty")
    return parse_sukp(name, text) if looks_like_sukp(text) else parse_xuan(name, text)
