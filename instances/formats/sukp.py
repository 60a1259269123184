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
from itertools import pairwise

import numpy as np

from instances.files.errors import InputError, check_count
from instances.formats.number_stream import NumberStream, with_plain_spaces
from instances.limits import MAX_COUNT, MAX_REQUESTS, MAX_TOTAL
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
# The pattern starts with the line end before it, which makes the search many times quicker.
_CAPTION = re.compile(r"\n[ \t]*(?P<words>[A-Za-z]+[ \t]+[A-Za-z]+.*)")

_PROFITS = re.compile("prof|value", re.IGNORECASE)
_WEIGHTS = re.compile("weig|cost", re.IGNORECASE)
_ITEMS = re.compile("item", re.IGNORECASE)
_ELEMENTS = re.compile("elem", re.IGNORECASE)

_QUOTED_CAPTION = 60


def looks_like_sukp(text: str) -> bool:
    return _HEADER_START.match(text) is not None


def parse_sukp(name: str, text: str) -> Instance:
    header = _checked_header(name, text)
    m = int(header["m"])
    n = int(header["n"])

    body = _without_header(text, header)
    captions = list(_CAPTION.finditer(body))
    _check_problem(name, body, captions)
    _check_lists(name, body, captions, m, n)

    only_numbers = _CAPTION.sub("\n", body)
    _check_request_count(name, only_numbers, m, n)

    numbers = NumberStream(name, only_numbers[1:])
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


def _without_header(text: str, header: re.Match[str]) -> str:
    """The header's line ends stay, for the sake of messages. One more starts the first line."""
    line_ends = "\n" * (header.group().count("\n") + 1)
    return line_ends + with_plain_spaces(text[header.end() :])


def _check_problem(name: str, body: str, captions: list[re.Match[str]]) -> None:
    """Budgeted maximum coverage has the same header and layout, and only its captions differ."""
    for caption in captions:
        words = caption["words"].strip()
        weighs_items = _says(words, _WEIGHTS, _ITEMS) and not _ELEMENTS.search(words)
        values_elements = _says(words, _PROFITS, _ELEMENTS) and not _ITEMS.search(words)

        if weighs_items or values_elements:
            raise InputError(
                f"{_place(name, body, caption)}: {words[:_QUOTED_CAPTION]!r} marks a budgeted "
                "maximum coverage problem, which cmsa-tuner does not solve; "
                "in a set-union knapsack, items have profits and elements have weights"
            )


def _check_lists(name: str, body: str, captions: list[re.Match[str]], m: int, n: int) -> None:
    """The captions must not show other lists, or lists of other lengths, than are to be read."""
    amounts = [caption for caption in captions if _says_amounts(caption["words"])]
    if len(amounts) != 2:
        return

    if not _PROFITS.search(amounts[0]["words"]):
        place = _place(name, body, amounts[0])
        raise InputError(f"{place}: the items' profits must come before the elements' weights")

    following = dict(pairwise(captions))
    for caption, letter, expected in zip(amounts, "mn", (m, n), strict=True):
        if caption not in following:
            continue

        found = len(body[caption.end() : following[caption].start()].split())
        if found != expected:
            cause = f"{found:,} numbers follow this caption, but the header has {letter}={expected}"
            raise InputError(f"{_place(name, body, caption)}: {cause}")


def _check_request_count(name: str, only_numbers: str, m: int, n: int) -> None:
    """Counting the matrix's ones as text is much quicker than parsing them."""
    if m * n > MAX_REQUESTS:
        matrix = only_numbers.split(maxsplit=m + n)[-1]
        check_count(f"{name}, relation matrix", "requests", matrix.count("1"), MAX_REQUESTS)


def _says(words: str, amounts: re.Pattern[str], owners: re.Pattern[str]) -> bool:
    return bool(amounts.search(words) and owners.search(words))


def _says_amounts(words: str) -> bool:
    return bool(_PROFITS.search(words)) != bool(_WEIGHTS.search(words))


def _place(name: str, body: str, caption: re.Match[str]) -> str:
    line = body.count("\n", 0, caption.end())
    return f"{name}, line {line}"
