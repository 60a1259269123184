"""A cursor over the whole numbers of a text, whose errors name the line."""

import re
from itertools import islice

import numpy as np

from instances.errors import InputError
from instances.limits import check_count
from instances.model import Ints

_WORD = re.compile(r"\S+")
_MAX_DIGITS = 18


class Numbers:
    def __init__(self, name: str, text: str) -> None:
        self._name = name
        self._text = re.sub("[;\xa0]", " ", text)
        self.position = 0
        if self._text.encode().translate(None, b"0123456789 \t\n"):
            self._refuse_first_bad_word()
            self._text = re.sub(r"[^\S\n]", " ", self._text)
        self.values: Ints = (
            np.fromstring(self._text, dtype=np.int64, sep=" ") if self._text.strip() else np.empty(0, int)
        )
        if self.values.max(initial=0) >= 10**_MAX_DIGITS:  # NumPy clips what overflows
            self._refuse_first_bad_word()

    def take(self, count: int, what: str) -> Ints:
        if count > len(self.values) - self.position:
            raise self.truncated(what)
        self.position += count
        return self.values[self.position - count : self.position]

    def count(self, what: str) -> int:
        count = int(self.take(1, f"the number of {what}")[0])
        try:
            check_count("", what, count)
        except InputError as error:
            raise InputError(f"{self.place(self.position - 1)}{error}") from None
        return count

    def expect_end(self, what: str) -> None:
        if self.position < len(self.values):
            raise InputError(f"{self.place(self.position)}: more numbers follow {what}; a count may be wrong")

    def truncated(self, what: str) -> InputError:
        return InputError(f"{self.place(len(self.values) - 1)}: the file ends before {what}; it may be truncated")

    def place(self, index: int) -> str:
        word = next(islice(_WORD.finditer(self._text), max(index, 0), None), None)
        return self._line_at(word.start() if word else 0)

    def _line_at(self, offset: int) -> str:
        line = self._text.count("\n", 0, offset) + 1
        return f"{self._name}, line {line}"

    def _refuse_first_bad_word(self) -> None:
        bad = re.search(rf"(?<!\S)(?![0-9]{{1,{_MAX_DIGITS}}}(?!\S))\S+", self._text)
        if bad is None:
            return
        word = bad.group()
        if re.fullmatch("-[0-9]+", word):
            cause = "is negative; costs, weights, counts and ids cannot be"
        elif re.fullmatch("[0-9]+", word):
            cause = "is too large to solve exactly"
        else:
            cause = "is not a whole number"
        raise InputError(f"{self._line_at(bad.start())}: {word[:40]!r} {cause}")
