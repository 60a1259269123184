"""A cursor over the whole numbers of a text, whose errors name the line."""

import re
from bisect import bisect_right
from itertools import islice

import numpy as np

from instances.files.errors import InputError, check_count
from instances.files.text import blocks_of
from instances.limits import MAX_COUNT, MAX_TOTAL
from instances.model import Ints

_PLAIN_BYTES = b"0123456789 \t\n"
_BLOCK_ENDS = " \t\n;\xa0"
_QUOTED_CHARACTERS = 40

_SPACE_WITHIN_A_LINE = re.compile(r"[^\S\n]")
_WORD = re.compile(r"\S+")
_WORD_NOT_OF_DIGITS = re.compile(r"(?<!\S)(?![0-9]+(?!\S))\S+")
_NEGATIVE_NUMBER = re.compile("-[0-9]+")


class NumberStream:
    """Numbers are parsed a block at a time, as they are needed, so that a count that is past a
    limit is met before what it counts is parsed. Finding a number's line is left for errors.

    Attributes:
        position: The index of the next number to take.
    """

    def __init__(self, name: str, text: str) -> None:
        self._name = name
        self._text = text
        self._blocks = blocks_of(text, _BLOCK_ENDS)

        # Each number takes a digit and a separator. Memory is only used as it is filled.
        self._room = np.empty(len(text) // 2 + 1, np.int64)
        self._count = 0

        # For each parsed block, the index of its first number and the offset of its text.
        self._first_indices: list[int] = []
        self._offsets = [0]

        self.position = 0

    @property
    def values(self) -> Ints:
        """The numbers that have been parsed so far."""
        return self._room[: self._count]

    def reach(self, count: int) -> bool:
        """Parse at least `count` numbers, and tell whether the text has so many."""
        while self._count < count:
            block = next(self._blocks, None)
            if block is None:
                return False

            self._parse(block)

        return True

    def take(self, count: int, what: str) -> Ints:
        """The next `count` numbers. If there are fewer, the file "ends before `what`"."""
        start = self.position
        if not self.reach(start + count):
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
        if self.reach(self.position + 1):
            place = self.place(self.position)
            raise InputError(f"{place}: more numbers follow {what}; a count may be wrong")

    def truncated(self, what: str) -> InputError:
        place = self.place(len(self.values) - 1)
        return InputError(f"{place}: the file ends before {what}; it may be truncated")

    def place(self, index: int) -> str:
        """The file and line of the number at this index."""
        if index < 0:
            return self._place_of_character(0)

        block = bisect_right(self._first_indices, index) - 1
        start, end = self._offsets[block : block + 2]

        words = _WORD.finditer(with_plain_spaces(self._text[start:end]))
        word = next(islice(words, index - self._first_indices[block], None))
        return self._place_of_character(start + word.start())

    def _parse(self, block: str) -> None:
        block = with_plain_spaces(block)
        offset = self._offsets[-1]

        # Most files pass this quick test, and are spared the slow searches.
        unusual_bytes = block.encode().translate(None, delete=_PLAIN_BYTES)
        if unusual_bytes:
            self._check_words(block, offset)
            block = _SPACE_WITHIN_A_LINE.sub(" ", block)

        values = _whole_numbers(block)
        first = self._count
        self._count += len(values)
        self._room[first : self._count] = values

        self._first_indices.append(first)
        self._offsets.append(offset + len(block))
        self._check_sizes(first)

    def _place_of_character(self, offset: int) -> str:
        line = self._text.count("\n", 0, offset) + 1
        return f"{self._name}, line {line}"

    def _check_words(self, block: str, offset: int) -> None:
        bad = _WORD_NOT_OF_DIGITS.search(block)
        if bad is None:
            return

        word = bad.group()
        if _NEGATIVE_NUMBER.fullmatch(word):
            cause = "is negative, which no cost, weight, count or id can be"
        else:
            cause = "is not a whole number"

        place = self._place_of_character(offset + bad.start())
        raise InputError(f"{place}: {word[:_QUOTED_CHARACTERS]!r} {cause}")

    def _check_sizes(self, first: int) -> None:
        # NumPy clips a number that overflows, so it is caught here too.
        too_large = np.flatnonzero(self.values[first:] > MAX_TOTAL)

        if too_large.size:
            place = self.place(first + too_large[0])
            raise InputError(f"{place}: a number above {MAX_TOTAL:,} is too large to solve exactly")


def with_plain_spaces(text: str) -> str:
    """Semicolons and no-break spaces separate numbers too."""
    return text.replace(";", " ").replace("\xa0", " ")


def _whole_numbers(text: str) -> Ints:
    if not text.strip():
        return np.empty(0, np.int64)

    return np.fromstring(text, dtype=np.int64, sep=" ")
