"""A cursor over the whole numbers of a text, whose errors name the line."""

import re
from itertools import islice

import numpy as np

from instances.files.errors import InputError, check_count
from instances.limits import MAX_COUNT, MAX_TOTAL
from instances.model import Ints

_WORD = re.compile(r"\S+")


class Numbers:
    def __init__(self, name: str, text: str) -> None:
        self._name = name
        self._text = re.sub("[;\xa0]", " ", text)
        self.position = 0
        if self._text.encode().translate(None, b"0123456789 \t\n"):
            self._refuse_first_bad_word()
            self._text = re.sub(r"[^\S\n]", " ", self._text)
        self.values: Ints = (
            np.fromstring(self._text, dtype=np.int64, sep=" ")
            if self._text.strip()
            else np.empty(0, int)
        )
        for index in np.flatnonzero(self.values > MAX_TOTAL)[:1]:  # NumPy clips what overflows
            raise InputError(
                f"{self.place(index)}: a number above {MAX_TOTAL:,} is too large to solve exactly"
            )

    def take(self, count: int, what: str) -> Ints:
        if count > len(self.values) - self.position:
            raise self.truncated(what)
        self.position += count
        return self.values[self.position - count : self.position]

    def count(self, what: str) -> int:
        count = int(self.take(1, f"the number of {what}")[0])
        if count > MAX_COUNT:  # finding the line is slow
            check_count(self.place(self.position - 1), what, count, MAX_COUNT)
        return count

    def expect_end(self, what: str) -> None:
        if self.position < len(self.values):
            raise InputError(
                f"{self.place(self.position)}: more numbers follow {what}; a count may be wrong"
            )

    def truncated(self, what: str) -> InputError:
        return InputError(
            f"{self.place(len(self.values) - 1)}: the file ends before {what}; it may be truncated"
        )

    def place(self, index: int) -> str:
        word = next(islice(_WORD.finditer(self._text), max(index, 0), None), None)
        return self._line_at(word.start() if word else 0)

    def _line_at(self, offset: int) -> str:
        line = self._text.count("\n", 0, offset) + 1
        return f"{self._name}, line {line}"

    def _refuse_first_bad_word(self) -> None:
        bad = re.search(r"(?<!\S)(?![0-9]+(?!\S))\S+", self._text)
        if bad is None:
            return
        word = bad.group()
        cause = (
            "is negative, which no cost, weight, count or id can be"
            if re.fullmatch("-[0-9]+", word)
            else "is not a whole number"
        )
        raise InputError(f"{self._line_at(bad.start())}: {word[:40]!r} {cause}")
