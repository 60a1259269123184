"""Numbers as spreadsheets spell them: with a decimal point or comma, and perhaps in thousands."""

import re
from collections.abc import Collection, Iterable
from decimal import Decimal

# Such as 12, 0.5, 2,5 or 1e-3.
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?", re.ASCII)

# Such as 1,234.5, 1.234.567 or 1'234.
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}"
    r"(?P<separator>[., '’\xa0\u202f])\d{3}"
    r"(?:(?P=separator)\d{3})*"
    r"(?:(?!(?P=separator))[.,]\d+)?",
    re.ASCII,
)

# Such as 1,200: a thousand and more, or three decimals.
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}(?P<mark>[.,])\d{3}", re.ASCII)


class UnreadableNumber(ValueError):
    """Its message ends a sentence that begins with the cell."""


def is_number(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


def decimal_marks(cells: Iterable[str], delimiter: str) -> set[str]:
    """The decimal marks that the cells use beyond doubt, or else what the delimiter suggests."""
    sure_cells = [cell for cell in cells if _is_beyond_doubt(cell)]
    marks = set("".join(sure_cells)) & {".", ","}

    # Semicolons are usual where the mark is a comma, so with them a point is not assumed.
    if marks or delimiter == ";":
        return marks

    return {"."}


def parse_decimal(cell: str, marks: Collection[str]) -> Decimal:
    """The exact number. One such as 1,200 is read only if its mark is a known decimal mark."""
    ambiguous = _AMBIGUOUS.fullmatch(cell)
    if ambiguous and ambiguous["mark"] not in marks:
        raise UnreadableNumber(
            "could be thousands or decimals; "
            "drop the thousands separator, or add a 0 to the decimals"
        )

    if _PLAIN.fullmatch(cell):
        return Decimal(cell.replace(",", "."))

    grouped = _GROUPED.fullmatch(cell)
    if grouped is None:
        raise UnreadableNumber("is not a number")

    ungrouped = cell.replace(grouped["separator"], "")
    return Decimal(ungrouped.replace(",", "."))


def _is_beyond_doubt(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell)) and not _AMBIGUOUS.fullmatch(cell)
