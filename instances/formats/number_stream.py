"""A cursor over the whole numbers of a text, whose errors name the line."""

import re
from itertools import islice

import numpy as np

from instances.files.errors import InputError, check_count
from instances.limits import MAX_COUNT, MAX_TOTAL
from instances.model import Ints

_PLAIN_BYTES = b"0123456789 \t\n"
_QUOTED_CHARACTERS = 40

_OTHER_SEPARATOR = re.compile("[;\xa0]")
_SPACE_WITHIN_A_LINE = re.compile(r"[^\S\n]")
_WORD = re.compile(r"\S+")
_WORD_NOT_OF_DIGITS = re.compile(r"(?<!\S)(?![0-9]+(?!\S))\S+")
_NEGATIVE_NUMBER = re.compile("-[0-9]+")


class NumberStream:
    """All numbers are parsed at once. Finding one's line is slow, and is left for errors.

    Attributes:
        values: Every number of the text.
        position: The index of the next one to take.
    """

    def __init__(self, name: str, text: str) -> None:
        self._name = name
        self._text = _OTHER_SEPARATOR.sub(" ", text)

        # Most files pass this quick test, and are spared the slow searches.
        unusual_bytes = self._text.encode().translate(None, delete=_PLAIN_BYTES)
        if unusual_bytes:
            self._check_words()
            self._text = _SPACE_WITHIN_A_LINE.sub(" ", self._text)

        self.values = _whole_numbers(self._text)
        self.position = 0
        self._check_sizes()

    def take(self, count: int, what: str) -> Ints:
        """The next `count` numbers. If there are fewer, the file "ends before `what`"."""
        start = self.position
        if start + count > len(self.values):
            raise self.truncated(what)

        self.position += count
        return self.values[start : self.position]

    def take_count(self, what: str) -> int:
        """The next number, which says how many of `what` follow."""
        count = int(self.take(1, f"the number of {what}")[0])

        if count > MAX_COUNT:  # tested here first, because finding the line is slow
            check_count(self.place(self.position - 1), what, count, MAX_COUNT)

        return count

    def expect_end(self, what: str) -> None:
        if self.position < len(self.values):
            place = self.place(self.position)
            raise InputError(f"{place}: more numbers follow {what}; a count may be wrong")

    def truncated(self, what: str) -> InputError:
        place = self.place(len(self.values) - 1)
        return InputError(f"{place}: the file ends before {what}; it may be truncated")

    def place(self, index: int) -> str:
        """The file and line of the number at this index."""
        words_from_there = islice(_WORD.finditer(self._text), max(index, 0), None)
        word = next(words_from_there, None)

        return self._place_of_character(word.start() if word else 0)

    def _place_of_character(self, offset: int) -> str:
        line = self._text.count("\n", 0, offset) + 1
        return f"{self._name}, line {line}"

    def _check_words(self) -> None:
        bad = _WORD_NOT_OF_DIGITS.search(self._text)
        if bad is None:
            return

        word = bad.group()
        if _NEGATIVE_NUMBER.fullmatch(word):
            cause = "is negative, which no cost, weight, count or id can be"
        else:
            cause = "is not a whole number"

        place = self._place_of_character(bad.start())
        raise InputError(f"{place}: {word[:_QUOTED_CHARACTERS]!r} {cause}")

    def _check_sizes(self) -> None:
        # NumPy clips a number that overflows, so it is caught here too.
        too_large = np.flatnonzero(self.values > MAX_TOTAL)

        if too_large.size:
            place = self.place(too_large[0])
            raise InputError(f"{place}: a number above {MAX_TOTAL:,} is too large to solve exactly")


def _whole_numbers(text: str) -> Ints:
    if not text.strip():
        return np.empty(0, np.int64)

    return np.fromstring(text, dtype=np.int64, sep=" ")
