"""Numbers as spreadsheets spell them: with a decimal point or comma, and perhaps in thousands."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from instances.files.cells import BrokenCell, StoredDate, StoredNumber

POINT = "."
COMMA = ","

_OTHER_MARK = {POINT: COMMA, COMMA: POINT}
_MINUS_SIGN = "\u2212"

# Such as 12, 0.5, 2,5 or 1e-3.
_PLAIN = re.compile(r"[-+\u2212]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+\u2212]?\d{1,3})?", re.ASCII)

# Such as 1,234.5, 1.234.567 or 1'234.
_GROUPED = re.compile(
    r"[-+\u2212]?[1-9]\d{0,2}"
    r"(?P<separator>[., '’\xa0\u2009\u202f])\d{3}"
    r"(?:(?P=separator)\d{3})*"
    r"(?:(?!(?P=separator))(?P<mark>[.,])\d+)?",
    re.ASCII,
)

# Such as 1,200: a thousand and more, or three decimals.
_AMBIGUOUS = re.compile(r"[-+\u2212]?[1-9]\d{0,2}(?P<mark>[.,])\d{3}", re.ASCII)

# A column repeats a few numbers. Types count, as a stored 1.200 and a typed one differ.
_remembered = lru_cache(maxsize=4096, typed=True)


class UnreadableNumber(ValueError):
    """Its message ends a sentence that begins with the cell."""


@_remembered
def is_number(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


@_remembered
def shown_mark(cell: str) -> str | None:
    """The decimal mark that a cell shows beyond doubt. 1,250,000 shows a point, as 2.5 does."""
    if isinstance(cell, StoredNumber) or cell.isdigit() or _AMBIGUOUS.fullmatch(cell):
        return None

    if _PLAIN.fullmatch(cell):
        return next((mark for mark in (POINT, COMMA) if mark in cell), None)

    grouped = _GROUPED.fullmatch(cell)
    if grouped is None:
        return None

    return grouped["mark"] or _OTHER_MARK.get(grouped["separator"])


@_remembered
def doubtful_mark(cell: str) -> str | None:
    """The mark in a cell such as 1,200, which could stand before thousands or decimals."""
    ambiguous = _AMBIGUOUS.fullmatch(cell)
    if ambiguous is None or isinstance(cell, StoredNumber):
        return None

    return ambiguous["mark"]


def groups_by_neither_mark(cells: Iterable[str]) -> bool:
    """Whether spaces or apostrophes set off the thousands, as in 1 200."""
    matches = filter(None, map(_GROUPED.fullmatch, cells))
    return any(match["separator"] not in _OTHER_MARK for match in matches)


@_remembered
def parse_decimal(cell: str, mark: str | None) -> Decimal:
    """The exact number. One such as 1,200 is read only if the decimal mark is known."""
    if isinstance(cell, StoredNumber):
        return Decimal(cell)

    if isinstance(cell, BrokenCell):
        raise UnreadableNumber(cell.cause)

    if isinstance(cell, StoredDate):
        raise UnreadableNumber("is a date or a time; format the cell as a number and type it again")

    doubtful = doubtful_mark(cell)
    if doubtful and mark is None:
        raise UnreadableNumber(
            "could be thousands or decimals; "
            "drop the thousands separator, or add a 0 to the decimals"
        )

    if doubtful and doubtful != mark:
        return _as_decimal(cell.replace(doubtful, ""))

    if _PLAIN.fullmatch(cell):
        return _as_decimal(cell)

    grouped = _GROUPED.fullmatch(cell)
    if grouped is None:
        raise UnreadableNumber("is not a number")

    return _as_decimal(cell.replace(grouped["separator"], ""))


def _as_decimal(ungrouped: str) -> Decimal:
    return Decimal(ungrouped.replace(COMMA, POINT).replace(_MINUS_SIGN, "-"))
