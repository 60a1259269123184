"""Finding the score in what a program prints."""

import re
from dataclasses import dataclass
from typing import Self

from instances.files.tables import Table
from tuner.execution.jobs import FINISHED, UNCLEAR_NUMBER
from tuner.execution.targets.findings import NO_NUMBER, Finding
from tuner.execution.targets.numerals import (
    UnclearNumber,
    is_grouped,
    is_within_numeral,
    numerals_in,
    value_of,
)

_TWO_BARE_NUMBERS = re.compile(r"\s*[-+]?[1-9]\d*,\d+\s*")


@dataclass(frozen=True)
class ScoreReader:
    """The score is the pattern's last match, or without one the last number."""

    pattern: str | None = None  # with one group at most
    decimal: str | None = None

    @classmethod
    def read(cls, table: Table) -> Self:
        """From [target]."""
        decimal = table.get("decimal", str, None)
        if decimal not in (None, ".", ","):
            raise table.error(f'decimal must be "." or ",", not {decimal!r:.60}')

        pattern = table.get("score", str, None)
        try:
            groups = re.compile(pattern or "").groups
        except re.error as error:
            raise table.error(f"score is not a regular expression: {error}") from None

        if groups > 1:
            raise table.error(
                f"score has {groups} groups; put only the number in ( ), others in (?: )"
            )

        return cls(pattern or None, decimal)

    def is_answer(self, line: str) -> bool:
        if self.pattern is None:
            return bool(numerals_in(line, self.decimal))

        return re.search(self.pattern, line) is not None

    def finding(self, answer: str | None) -> Finding:
        """From the last line for which `is_answer` held, if there was one."""
        if answer is None:
            wanted = f"nothing that matches {self.pattern}" if self.pattern else "no number"
            return Finding(NO_NUMBER, remark=f"its standard output has {wanted}")

        try:
            if self.pattern is None:
                return self._last_number(answer)

            return self._matched_number(answer, self.pattern)
        except UnclearNumber as error:
            return Finding(UNCLEAR_NUMBER, remark=f"the score is unclear: {error}")

    def _last_number(self, line: str) -> Finding:
        *others, numeral = numerals_in(line, self.decimal)
        score = value_of(numeral, self.decimal)

        if self.decimal is None and line.count(",") == 1 and _TWO_BARE_NUMBERS.fullmatch(line):
            raise UnclearNumber(
                f"{numeral} may be one number or two; "
                'give decimal = "," in [target] for one, or score to pick one of two'
            )

        if others:
            remark = (
                f"the score's line holds several numbers: of {line.strip()[-80:]!r} "
                f"the last, {numeral}, is taken; to pick one, give score in [target]"
            )
            return Finding(FINISHED, score, remark)

        return Finding(FINISHED, score, self._remark_on_marks(numeral, score))

    def _matched_number(self, line: str, pattern: str) -> Finding:
        *_, match = re.finditer(pattern, line)
        group = match.re.groups  # 0 is the whole match
        _check_is_whole(match, group, self.decimal)

        matched = (match[group] or "").strip()
        numerals = [matched] if is_grouped(matched) else numerals_in(matched, self.decimal)
        if not numerals:
            return Finding(NO_NUMBER, remark=f"score matched {matched!r:.60}, which is no number")
        if len(numerals) > 1:
            raise UnclearNumber(f"score matched {matched!r:.60}, which is several numbers")

        score = value_of(numerals[0], self.decimal)
        return Finding(FINISHED, score, self._remark_on_marks(numerals[0], score))

    def _remark_on_marks(self, numeral: str, score: float) -> str:
        if self.decimal is not None or ("," not in numeral and numeral.count(".") < 2):
            return ""

        return f"the score's decimal sign is inferred: {numeral} is read as {score:.15g}"


def _check_is_whole(match: re.Match[str], group: int, decimal: str | None) -> None:
    """A pattern such as (\\d+) must not cut a number, unless it spells out a separator there."""
    line = match.string
    pattern = match.re.pattern.replace("\\", "")
    start, end = match.span(group)

    # Among words, a comma between digits belongs to the number.
    separators = "/:-" if " " in line.strip() else "/:-,"
    before = line[start - 1 : start]
    after = line[end : end + 1]

    cuts = []
    if not (before in separators and f"{before}(" in pattern):
        cuts.append(start)
    if not (after in separators and f"){after}" in pattern):
        cuts.append(end)

    if any(is_within_numeral(line, cut, decimal) for cut in cuts):
        raise UnclearNumber(
            f"score matched only {match[group]!r:.40} of a longer number in "
            f"{line.strip()[-80:]!r}; it must match the number whole, with its sign"
        )
