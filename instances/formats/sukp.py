"""The set-union knapsack format: an NRP without prerequisites, its requests as a matrix.

m=2  n=3  knapsack size=8
The profit of 2 items           our customers' weights
10 7
The weight of 3 elements        our requirements' costs
3 4 5
Relation matrix                 a row for each customer
1 0 1
0 1 0
"""

import re

import numpy as np

from instances.files.errors import InputError, check_count
from instances.formats.number_stream import NumberStream
from instances.limits import MAX_COUNT, MAX_TOTAL
from instances.model import Instance, no_pairs

_HEADER_START = re.compile(r"[\s;]*m\s*=", re.IGNORECASE)
_HEADER = re.compile(
    r"[\s;]*m\s*=\s*(?P<m>[0-9]{1,30})"
    r"[\s;,]+n\s*=\s*(?P<n>[0-9]{1,30})"
    r"[\s;,]+knapsack[\s;]+size\s*=\s*(?P<budget>[0-9]{1,30})"
    r"(?![^\s;])",
    re.IGNORECASE,
)

# Captions are misspelt in circulation, so any line of two words or more counts as one.
_CAPTION = re.compile(r"^[ \t;\xa0]*[A-Za-z]+[ \t;\xa0]+[A-Za-z]+.*", re.MULTILINE)


def looks_like_sukp(text: str) -> bool:
    return _HEADER_START.match(text) is not None


def parse_sukp(name: str, text: str) -> Instance:
    header = _checked_header(name, text)
    m = int(header["m"])
    n = int(header["n"])

    numbers = NumberStream(name, _only_numbers(text, header))
    weights = numbers.take(m, "the last profit")
    costs = numbers.take(n, "the last weight")
    matrix = numbers.take(m * n, "the end of the relation matrix")
    numbers.expect_end("the relation matrix")

    bad_entries = np.flatnonzero(matrix > 1)
    if bad_entries.size:
        first = bad_entries[0]
        place = numbers.place(m + n + first)
        raise InputError(f"{place}: the relation matrix holds {matrix[first]}, not 0 or 1")

    return Instance(
        costs=costs,
        weights=weights,
        requests=np.argwhere(matrix.reshape(m, n)),
        prerequisites=no_pairs(),
        budget=int(header["budget"]),
        name=name,
    )


def _checked_header(name: str, text: str) -> re.Match[str]:
    place = f"{name}, header"

    header = _HEADER.match(text)
    if header is None:
        raise InputError(
            f"{place}: expected 'm=... n=... knapsack size=...' with whole numbers, none negative"
        )

    check_count(place, "items", int(header["m"]), MAX_COUNT)
    check_count(place, "elements", int(header["n"]), MAX_COUNT)
    check_count(place, "units of knapsack size", int(header["budget"]), MAX_TOTAL)
    return header


def _only_numbers(text: str, header: re.Match[str]) -> str:
    """The text without its header and captions. Their line ends stay, for the sake of messages."""
    header_line_ends = "\n" * header.group().count("\n")
    body = text[header.end() :]

    return header_line_ends + _CAPTION.sub("", body)
