"""The set-union knapsack format: NRP without prerequisites, its requests as a matrix."""

import re

import numpy as np

from instances.files.errors import InputError, check_count
from instances.formats.number_stream import Numbers
from instances.limits import MAX_COUNT, MAX_TOTAL
from instances.model import Instance

_HEADER = re.compile(
    r"[\s;]*m\s*=\s*([0-9]{1,30})[\s;,]+n\s*=\s*([0-9]{1,30})[\s;,]+knapsack[\s;]+size\s*=\s*([0-9]{1,30})(?![^\s;])",
    re.IGNORECASE,
)
# Captions are misspelt in circulation, so any line of two words or more counts as one.
_CAPTION = re.compile(r"^[ \t;\xa0]*[A-Za-z]+[ \t;\xa0]+[A-Za-z]+.*", re.MULTILINE)


def looks_like_sukp(text: str) -> bool:
    return re.match(r"[\s;]*m\s*=", text, re.IGNORECASE) is not None


def parse_sukp(name: str, text: str) -> Instance:
    header = _HEADER.match(text)
    if header is None:
        raise InputError(
            f"{name}, header: expected 'm=... n=... knapsack size=...' with whole numbers, none negative"
        )
    m, n, budget = map(int, header.groups())
    check_count(f"{name}, header", "items", m, MAX_COUNT)
    check_count(f"{name}, header", "elements", n, MAX_COUNT)
    check_count(f"{name}, header", "units of knapsack size", budget, MAX_TOTAL)
    numbers = Numbers(
        name, "\n" * header.group().count("\n") + _CAPTION.sub("", text[header.end() :])
    )
    weights = numbers.take(m, "the last profit")
    costs = numbers.take(n, "the last weight")
    matrix = numbers.take(m * n, "the end of the relation matrix")
    numbers.expect_end("the relation matrix")
    for bad in np.flatnonzero(matrix > 1)[:1]:
        raise InputError(
            f"{numbers.place(m + n + bad)}: the relation matrix holds {matrix[bad]}, not 0 or 1"
        )
    requests = np.argwhere(matrix.reshape(m, n))
    return Instance(costs, weights, requests, np.empty((0, 2), np.int64), budget=budget, name=name)
