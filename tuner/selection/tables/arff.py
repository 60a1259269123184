"""Weka's ARFF tables, in their dense form."""

import csv
import re
from pathlib import Path

from instances.files.errors import InputError
from instances.files.sheets import Sheet
from instances.files.text import read_text

_ATTRIBUTE = re.compile(r"""@attribute\s+(?:'([^']+)'|"([^"]+)"|(\S+))""", re.IGNORECASE)
_FIRST_QUOTE = re.compile(r"""(?:^|,)\s*(['"])""")


def read_arff(path: Path) -> Sheet:
    """Every cell is text, and a missing one is "?"."""
    titles: list[str] = []
    rows = []
    lines = []
    is_in_data = False

    for number, written in enumerate(read_text(path).split("\n"), 1):
        line = written.strip()
        if not line or line.startswith("%"):
            continue

        if is_in_data:
            rows.append(_cells(line, len(titles), f"{path}, line {number}"))
            lines.append(number)
        elif attribute := _ATTRIBUTE.match(line):
            titles.append(next(name for name in attribute.groups() if name))
        else:
            is_in_data = line.lower() == "@data"

    if not rows:
        raise InputError(f"{path}: has no rows under a line @DATA")

    return Sheet(name=str(path), titles=titles, rows=rows, lines=lines, delimiter=",")


def _cells(line: str, count: int, place: str) -> list[str]:
    if line.startswith("{"):
        raise InputError(f"{place}: is a sparse row, and only dense ones are read")

    quoted = _FIRST_QUOTE.search(line)
    quote = quoted[1] if quoted else "'"
    try:
        (cells,) = csv.reader([line], quotechar=quote, escapechar="\\", skipinitialspace=True)
    except csv.Error as error:
        raise InputError(f"{place}: {error}") from None

    if len(cells) != count:
        raise InputError(f"{place}: has {len(cells)} values for {count} attributes")

    return [cell.strip() for cell in cells]
